/** Cross-validation that respects time, and what rests on it: the searches, and refinement for many steps. */
package dev.koopman.analytics.search;
