/**
 * Parquet files, after the specification in Apache's {@code parquet-format}. Apache's own classes parse the footer and
 * the pages' headers, and aircompressor undoes compression. The pages are decoded here, because Apache's decoders cannot
 * be put on the module path. {@code ParquetTable} goes through the row groups, {@code ColumnChunkReader} through the
 * pages of one column in one group, and {@code PageDecoder} through a page. {@code ParquetColumn} says what the stored
 * values mean.
 */
package dev.koopman.parquet;
