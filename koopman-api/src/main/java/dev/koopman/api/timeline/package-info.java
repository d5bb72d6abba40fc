/**
 * Decides how a table's rows are spaced in time. This package is not API.
 *
 * A source offers its {@code Times}, and {@code Timeline} holds the verdict. {@code StepSample} finds the usual step.
 * {@code SpacingDetector} then tries four {@code SpacingHypothesis}es, the simplest first: the times are even; even
 * with skipped samples; even but rounded, to the digits that {@code TimePrecision} finds; or both rounded and skipping.
 * {@code EvenGridFit} tests each against every time, with the step that {@code RunSpans} takes from whole runs of rows.
 * Where rounding and skipping both fit, {@code GapRegularity} decides, since rounding repeats in a pattern. If none
 * fits, the times are uneven. Last, {@code PlainStep} shortens the step to a round figure, and {@code StepJitter}
 * measures what rounding does not explain. Each test is one pass whose results add up over parts of a table, so Spark
 * runs the same code. {@code Dates} turns dates into such times first.
 */
package dev.koopman.api.timeline;
