/** Arrow's vectors and files as the columns of the data-format service. */
package dev.koopman.arrow.format;
