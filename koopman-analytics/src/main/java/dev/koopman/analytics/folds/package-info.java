/**
 * Cross-validation. {@code Folds} splits a sample in time and fits recipes to each training side, sharing passes
 * between them, and the {@code HoldoutScorer} scores the models by free runs on the side that is held out. Search and
 * refinement share it; not exported.
 */
package dev.koopman.analytics.folds;
