/**
 * The way from data to a model. {@link dev.koopman.api.pipeline.Fit} fits the lifting, hands the regressor a {@code
 * RegressorInput}, and makes a model of its estimate. When the regressor asks for a summary, {@link
 * dev.koopman.api.pipeline.LocalPasses} runs a {@code SummaryPass}, which deals buffers of rows to lanes, one for each
 * thread. A {@code PairLane} lifts them and reduces their pairs to a factor, and a {@code DelayLane} takes a short cut
 * for delays. Not exported.
 */
package dev.koopman.api.pipeline;
