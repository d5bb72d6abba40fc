package dev.koopman.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import dev.koopman.io.DataFiles;
import dev.koopman.io.FileData;
import dev.koopman.io.TableWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.TimeStampMilliTZVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArrowFileTest extends ArrowFixture {
    @TempDir
    Path folder;

    @Test
    void narrowDecimalsAreReadAndColumnsOfNullsAreLeftOut() throws IOException {
        BigIntVector cents = new BigIntVector("price", allocator);
        IntStream.range(0, 10).forEach(row -> cents.setSafe(row, -125L * row * row));
        cents.setValueCount(10);
        VectorSchemaRoot table = table(
                cents,
                series("none", 10, row -> Double.NaN),
                own(new TimeStampMilliTZVector("when", allocator, "UTC")));
        table.setRowCount(10);
        // Arrow for Java cannot write such a column, so its integers get the type afterwards.
        List<Field> fields = new ArrayList<>(table.getSchema().getFields());
        fields.set(0, Field.nullable("price", new ArrowType.Decimal(12, 2, 64)));
        var bytes = new ByteArrayOutputStream();
        try (var writer =
                new ArrowStreamWriter(new VectorSchemaRoot(fields, table.getFieldVectors(), 10), null, bytes)) {
            writer.writeBatch();
        }
        try (FileData data = read(bytes.toByteArray())) {
            assertThat(Trajectories.from(data).episodes().get(0).state(3)).containsExactly(-11.25);
        }
    }

    @ParameterizedTest
    @EnumSource(CodecType.class)
    void filesAndStreamsAreReadUnderAnyName(CodecType codec) throws IOException {
        VectorSchemaRoot table = table(texts("episode", "a", "a", "a", "b", "b"), doubles("x", 1, 2, 3, 4, 5));
        for (boolean asFile : new boolean[] {true, false}) {
            try (FileData data = read(ipc(table, 2, asFile, codec))) {
                assertThat(episodes(data)).containsExactly("a[[1], [2], [3]]", "b[[4], [5]]");
                assertThat(data.warnings()).isEmpty();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"MILLIS, 250, 0.25 s", "DAYS, 1, 1 days", "MONTHS, 3, 3 months"})
    void timestampsCountAlikeInPlaceAndInAFile(ChronoUnit unit, long count, String step) throws IOException {
        ZonedDateTime start = ZonedDateTime.parse("2024-03-28T12:00+01:00[Europe/Berlin]");
        var stamps = new TimeStampMilliTZVector("when", allocator, "Europe/Berlin");
        for (int row = 0; row < 12; row++) {
            stamps.setSafe(
                    row,
                    start.plus(count * (row < 8 ? row : row + 1), unit)
                            .toInstant()
                            .toEpochMilli());
        }
        stamps.setValueCount(12);
        VectorSchemaRoot table = table(stamps, series("x", 12, k -> k));
        DataSource inPlace = ArrowSource.of(table);
        try (FileData file = read(ipc(table, 5, true, CodecType.NO_COMPRESSION))) {
            assertThat(inPlace.schema()).isEqualTo(file.schema()).hasToString("state x; time step " + step);
            assertThat(episodes(inPlace)).hasSize(2).isEqualTo(episodes(file));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.5, 1, 1.5, 0.5",
        "1958-03-29, 1958-03-30, 1+2j, 1958-03-29",
        "2023-11-30, 2023-12-31, 3, 2023-11-30",
        "1958-03-29 00:00, 1958-03-30 00:00, 3, 1958-03-29T00:00",
        "1958-03-29 10:00:00, 1958-03-29 10:00:01, 3, 1958-03-29T10:00",
        "2024-03-29T10:00:00.25+02:00, 2024-03-29T10:00:00.50+02:00, 3, 2024-03-29T10:00:00.250+02:00"
    })
    void aWrittenTableReadsBackAsItWas(String first, String second, String value, String stored) throws IOException {
        String csv = "episode,time,x\nrun é," + first + "," + value + "\nrun é," + second + ",7\n";
        Path file = folder.resolve("table.arrow");
        try (FileData original = read(csv.getBytes(StandardCharsets.UTF_8))) {
            TableWriter.create().withTimesLike(original).write(original, file);
            try (FileData again = DataFiles.open(file)) {
                assertThat(again.schema()).isEqualTo(original.schema());
                assertThat(episodes(again)).isEqualTo(episodes(original));
            }
        }
        try (RawFile raw = Registry.current()
                .create(DataFormatProvider.class, Spec.named("arrow"))
                .open(file)) {
            assertThat(raw.table().orElseThrow().next().text(1, 0)).isEqualTo(stored);
        }
    }

    @Test
    void datesResampledWithinADayKeepTheirTimes() throws IOException {
        Path csv = Files.writeString(folder.resolve("days.csv"), "date,x\n2024-03-01,1\n2024-03-02,3\n");
        Path file = folder.resolve("halves.arrow");
        try (FileData halves = DataFiles.open(csv, TableOptions.defaults().withResample(0.5))) {
            TableWriter.create().withTimesLike(halves).write(halves, file);
        }
        try (FileData again = DataFiles.open(file)) {
            assertThat(again.formatTime(again.schema().timeStep())).isEqualTo("2024-03-01T12:00:00");
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {300, 2_000_000_000})
    void aBatchThatClaimsMoreRowsThanItHoldsIsRefused(long claimed) throws IOException {
        byte[] bytes = ipc(table(series("x", 77, k -> k)), 77, false, CodecType.NO_COMPRESSION);
        ByteBuffer view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int place = 0; place + Long.BYTES <= bytes.length; place += Long.BYTES) {
            view.putLong(place, view.getLong(place) == 77 ? claimed : view.getLong(place));
        }
        assertThatThrownBy(() -> read(bytes)).isInstanceOf(DataException.class).hasMessageContaining("claims more");
    }

    @Test
    void aStreamThatIsCutShortIsNeverTakenForAWholeOne() throws IOException {
        byte[] bytes = ipc(table(doubles("x", 1, 2, 3)), 2, false, CodecType.NO_COMPRESSION);
        assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length - 12))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(new byte[] {-1, -1, -1, -1, 0, 0, 0, 127}))
                .hasMessageContaining("cut short");
        try (FileData data = read(Arrays.copyOf(bytes, bytes.length - 8))) {
            assertThat(data.warnings()).extracting(Warning::code).containsExactly("cut-short");
        }
    }

    @Test
    void otherFilesLoadNoArrowClassAndAMissingFlagIsNamed() throws Exception {
        Path csv = Files.writeString(folder.resolve("a.csv"), "x\n1\n2\n");
        Path arrow = Files.write(folder.resolve("a.arrow"), ipc(table(doubles("x", 1, 2)), 2, true, CodecType.ZSTD));
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-verbose:class",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ReadEach.class.getName(),
                        csv.toString(),
                        arrow.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor()).isOne();
        assertThat(output).contains("Start Java with --add-opens=java.base/java.nio=ALL-UNNAMED");
        assertThat(output.substring(0, output.indexOf("read a.csv")))
                .contains("ArrowFormat")
                .doesNotContain("org.apache.arrow", "slf4j");
    }

    private FileData read(byte[] bytes) throws IOException {
        return DataFiles.open(Files.write(folder.resolve("data"), bytes));
    }

    static final class ReadEach {
        public static void main(String[] files) {
            for (String file : files) {
                DataFiles.open(Path.of(file)).close();
                System.out.println("read " + Path.of(file).getFileName());
            }
        }
    }
}
