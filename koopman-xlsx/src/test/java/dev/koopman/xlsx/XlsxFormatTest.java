package dev.koopman.xlsx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.io.DataFiles;
import dev.koopman.io.FileData;
import dev.koopman.io.FileOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The workbooks are written here, after ECMA-376. The system property {@code fuzz.inputs} lengthens the fuzzing. */
class XlsxFormatTest {
    private static final String RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    /** 45352 is 1 March 2024. The style 1 is a date with its time. */
    private static final String LOG = row(1, text("A1", "Tank 3"))
            + row(3, text("A3", "time") + text("B3", "level") + text("C3", "flow"))
            + row(4, "<c r='A4' s='1'><v>45352</v></c><c r='B4'><v>1.234</v></c><c r='C4'><f>2*B4</f><v>2.468</v></c>")
            + row(5, "<c r='A5' s='1'><v>45352.25</v></c><c r='B5'><v>0.1</v></c><c r='C5'><v>1E-7</v></c>")
            + row(6, "<c r='A6' s='1'><v>45352.5</v></c><c r='B6'><v>300</v></c><c r='C6'><v>-4</v></c>");

    private static final String NOTES = row(1, text("A1", "Measured by day"));

    @TempDir
    Path folder;

    @Test
    void theOnlySheetWithNumbersIsReadByTheRulesOfText() throws IOException {
        try (FileData data = DataFiles.open(write(parts(NOTES, LOG)))) {
            assertThat(data.schema().channels().state()).containsExactly("level", "flow");
            assertThat(data.schema().timeStep()).isEqualTo(6 * 3600);
            assertThat(data.formatTime(6 * 3600)).isEqualTo("2024-03-01 06:00:00");
            assertThat(Trajectories.from(data).episodes().get(0).states()).isEqualTo(Matrix.of(new double[][] {
                {1.234, 2.468}, {0.1, 1e-7}, {300, -4}
            }));
        }
    }

    @Test
    void amongSeveralSheetsOneMustBeChosen() throws IOException {
        Path file = write(parts(LOG, LOG.replace("level", "depth")));
        assertThatThrownBy(() -> DataFiles.open(file)).hasMessageContainingAll("\"One\"", "\"Two\"", "--sheet");
        assertThat(DataFiles.read(
                                file,
                                TableOptions.defaults(),
                                FileOptions.defaults().withSheet("two"))
                        .schema()
                        .channels()
                        .state())
                .containsExactly("depth", "flow");
    }

    @Test
    void aFormulaThatWasNeverCalculatedIsNoMissingValue() throws IOException {
        Path file = write(parts(NOTES, LOG.replace("<v>1E-7</v>", "<f>2*B5</f>")));
        assertThatThrownBy(() -> DataFiles.open(file)).hasMessageContainingAll("line 5", "=2*B5");
    }

    @ParameterizedTest
    @CsvSource({
        "false, 59, yyyy-mm-dd, 1900-02-28",
        "false, 61, d-mmm, 1900-03-01",
        "true, 1, yyyy-mm-dd, 1904-01-02",
        "false, 1.5, [h]:mm, 36:00:00",
        "false, 2, '0.0 \"days\"', ''",
        "false, 2, [Red]0.00, ''"
    })
    void aCellsFormatTellsADateFromANumber(boolean from1904, double days, String format, String text) {
        assertThat(new SerialDates(from1904).text(days, null, format).orElse(""))
                .isEqualTo(text);
    }

    /** The parts are changed before they are packed, since a checksum would stop any later change. */
    @Test
    void aDamagedWorkbookIsReadOrRefused() throws IOException {
        int inputs = Integer.getInteger("fuzz.inputs", 200);
        String alphabet = "0123456789AZ-.E<>/'&s ";
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < inputs; i++) {
            Map<String, String> parts = parts(NOTES, LOG);
            String name = random.nextBoolean()
                    ? "xl/worksheets/sheet2.xml"
                    : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
            StringBuilder part = new StringBuilder(parts.get(name));
            int at = random.nextInt(part.length());
            part.replace(
                    at,
                    at + random.nextInt(3),
                    String.valueOf(alphabet.charAt(random.nextInt(alphabet.length())))
                            .repeat(random.nextInt(4)));
            parts.put(name, part.toString());
            try (RawFile file = XlsxWorkbook.open(write(parts))) {
                file.table().orElseThrow().next();
            } catch (DataException refusal) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, inputs - 1);
    }

    static Map<String, String> parts(String first, String second) {
        Map<String, String> parts = new LinkedHashMap<>();
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='" + TYPE
                        + "sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='" + TYPE
                        + "styles+xml'/></Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='" + RELATIONS
                        + "'><sheets><sheet name='One' sheetId='1' r:id='a'/><sheet name='Two' sheetId='2' r:id='b'/></sheets></workbook>");
        parts.put(
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/><Relationship Id='b' Target='worksheets/sheet2.xml'/></Relationships>");
        parts.put("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>");
        parts.put("xl/worksheets/sheet1.xml", "<worksheet><sheetData>" + first + "</sheetData></worksheet>");
        parts.put("xl/worksheets/sheet2.xml", "<worksheet><sheetData>" + second + "</sheetData></worksheet>");
        return parts;
    }

    private Path write(Map<String, String> parts) throws IOException {
        return Files.write(folder.resolve("book.xlsx"), zipped(parts));
    }

    static byte[] zipped(Map<String, String> parts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    static String row(int number, String cells) {
        return "<row r='" + number + "'>" + cells + "</row>";
    }

    private static String text(String place, String text) {
        return "<c r='" + place + "' t='inlineStr'><is><t>" + text + "</t></is></c>";
    }
}
