/** The error of a roll-out, its gradient, and the descent on it. Search and refinement share it; not exported. */
package dev.koopman.analytics.adjoint;
