/**
 * Where the numbers of a file are kept while it is open. A {@code ColumnStore} takes its tiles from a {@code
 * ScratchSpace}, which gives heap up to a bound and a mapped temporary file beyond it, and frees everything at once.
 */
package dev.koopman.io.store;
