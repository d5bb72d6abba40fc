/** Arrow vectors as a data source that is read in place, and results as Arrow vectors. */
package dev.koopman.arrow;
