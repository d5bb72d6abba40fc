/**
 * From open tables to blocks of rows, in the same way for every format. {@code Loader} gives the columns their roles.
 * {@code TableScan} then makes the one pass over each file, with {@code DateReader} for its dates, and keeps the
 * numbers as {@code Episode}s. Once their times have been judged, {@code EpisodeBlocks} serves them, through {@code
 * GapSplitter} and {@code Resampler} where samples are missing or uneven. {@code PairedRows} serves pairs instead.
 */
package dev.koopman.io.read;
