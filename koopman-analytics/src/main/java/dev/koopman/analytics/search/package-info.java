/** Cross-validation that respects time, grid and random search, and the automatic search. */
package dev.koopman.analytics.search;
