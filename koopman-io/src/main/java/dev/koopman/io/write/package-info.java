/**
 * From blocks of rows to the chunks that a format writes. {@code OutputTable} orders the columns, and {@code TimeStyle}
 * spells the times as the file that was read did.
 */
package dev.koopman.io.write;
