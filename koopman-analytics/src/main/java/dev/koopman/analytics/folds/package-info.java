/** Splits data for validation and scores models on the part held out. Search and refinement share it; not exported. */
package dev.koopman.analytics.folds;
