package dev.koopman.xlsx;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawFile;
import dev.koopman.io.library.LibraryCalls;
import dev.koopman.io.library.Workbook;
import dev.koopman.io.library.WorkbookFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** An open xlsx file. Its shared texts are on the heap, and its rows are streamed. */
final class XlsxWorkbook implements Workbook {
    private static final String FORMAT = "the xlsx format";

    // Excel's own limits.
    private static final int MAX_ROWS = 1 << 20;
    private static final int MAX_COLUMNS = 1 << 14;

    /** A million rows of a hundred numbers take half as much. */
    private static final long MAX_UNPACKED_BYTES = 8L << 30;

    private final ReadableWorkbook workbook;
    private final SerialDates dates;

    private XlsxWorkbook(ReadableWorkbook workbook) {
        this.workbook = workbook;
        dates = new SerialDates(workbook.isDate1904());
    }

    static RawFile open(Path file) {
        return LibraryCalls.call(FORMAT, () -> {
            List<String> parts = checkedParts(file);
            if (parts.stream().noneMatch(name -> name.matches(".*workbook\\d*\\.xml"))) {
                throw new DataException("it is an Office file, but no xlsx workbook. Save it as xlsx or as CSV");
            }
            // The library fails if it is asked for the cells' formats and the file has none.
            ReadingOptions options =
                    new ReadingOptions(parts.stream().anyMatch(name -> name.contains("styles")), false);
            return new WorkbookFile(new XlsxWorkbook(new ReadableWorkbook(file.toFile(), options)));
        });
    }

    /** Returns the names of the zip's entries, in lower case, and checks their checksums, which the library does not. */
    private static List<String> checkedParts(Path file) throws IOException {
        List<String> names = new ArrayList<>();
        try (ZipFile zip = new ZipFile(file.toFile())) {
            byte[] buffer = new byte[1 << 13];
            long unpacked = 0;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        Progress.checkInterrupt();
                        unpacked += count;
                        if (unpacked > MAX_UNPACKED_BYTES) {
                            throw new DataException("it unpacks to more than 8 GiB, which is the limit");
                        }
                    }
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new DataException(
                                "it is damaged: the checksum of " + entry.getName() + " does not match");
                    }
                }
                names.add(entry.getName().toLowerCase(Locale.ROOT));
            }
        }
        return names;
    }

    @Override
    public List<String> sheets() {
        return workbook.getSheets().map(XlsxWorkbook::name).toList();
    }

    @Override
    public boolean isHidden(String sheet) {
        return find(sheet).getVisibility() != SheetVisibility.VISIBLE;
    }

    @Override
    public void read(String sheet, RowVisitor visitor) throws IOException {
        try (Stream<Row> stream = LibraryCalls.call(FORMAT, find(sheet)::openStream)) {
            Iterator<Row> rows = stream.iterator();
            int number = 0;
            while (LibraryCalls.call(FORMAT, rows::hasNext)) {
                Row row = rows.next();
                number = Math.max(number + 1, row.getRowNum()); // A row need not state its number.
                if (number > MAX_ROWS || row.getCellCount() > MAX_COLUMNS) {
                    throw new DataException(
                            "it has more than 1,048,576 rows or 16,384 columns, which are Excel's limits");
                }
                if (!visitor.visit(
                        number,
                        LibraryCalls.call(
                                FORMAT, () -> row.stream().map(this::text).toList()))) {
                    return;
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    private Sheet find(String name) {
        return workbook.getSheets()
                .filter(sheet -> name(sheet).equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static String name(Sheet sheet) {
        return Objects.requireNonNullElse(sheet.getName(), "");
    }

    /** A formula gives its last result. One that was never calculated gives itself, and so is no missing value. */
    private String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal) {
            double number = Double.parseDouble(cell.getRawValue());
            return dates.text(number, cell.getDataFormatId(), cell.getDataFormatString())
                    .orElseGet(() -> WorkbookFile.cell(number));
        }
        if (cell.getValue() != null) {
            return cell.getValue().toString();
        }
        return cell.getFormula() == null || hasEmptyText(cell) ? "" : "=" + cell.getFormula();
    }

    /** The library does not tell an empty result from none. Only a formula that has "" in it is likely to give one. */
    private static boolean hasEmptyText(Cell formula) {
        return formula.getRawValue() != null && formula.getFormula().contains("\"\"");
    }
}
