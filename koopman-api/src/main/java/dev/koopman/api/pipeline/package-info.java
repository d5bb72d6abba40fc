/** The loop that takes blocks through a lifting to a summary, and a regressor's estimate to a model. Not exported. */
package dev.koopman.api.pipeline;
