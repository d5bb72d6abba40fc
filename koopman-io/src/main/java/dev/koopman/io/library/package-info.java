/**
 * What reading through a library needs around it, here and in {@code koopman-xlsx} and {@code koopman-parquet}: the
 * guard around a library's calls, the framing of gzip, and the reading of a workbook's sheet as a text table. It is not
 * API.
 */
package dev.koopman.io.library;
