/** How much of a sum is lost to rounding. The checks and the analyses of modes share it; not exported. */
package dev.koopman.analytics.rounding;
