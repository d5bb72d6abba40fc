/**
 * Excel workbooks. fastexcel streams a sheet's cells, and {@code XlsxWorkbook} prints each as a text table would have
 * it. A date is a number that only its cell's format marks, which {@code SerialDates} reads. The choice of a sheet, and
 * all rules on what the cells mean, are those of {@code koopman-io}.
 */
package dev.koopman.xlsx;
