package dev.koopman.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.io.DataFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TimeStampSecVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Vectors and a file with the same table give the same data. */
class SameAsFileTest extends ArrowFixture {
    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(files = "../koopman-io/src/test/resources/tables.txt", delimiter = '|', quoteCharacter = '\'')
    void aTableGivesTheSameSchemaEpisodesAndWarnings(
            String name,
            String input,
            Double step,
            boolean uneven,
            String text,
            String schema,
            String lengths,
            String codes)
            throws IOException {
        TableOptions plain = TableOptions.defaults().withUnevenTimes(uneven);
        plain = input == null ? plain : plain.withInputs(input);
        TableOptions options = step == null ? plain : plain.withTimeStep(step);
        Path csv = Files.writeString(folder.resolve("table.csv"), text.replace('¶', '\n'));
        Trajectories file = DataFiles.read(csv, options);
        assertThat(file.schema()).hasToString(schema);
        assertThat(file.episodes().stream().map(episode -> "" + episode.rows())).containsExactly(lengths.split(" "));
        assertThat(file.warnings().stream().map(Warning::code).collect(Collectors.joining(" ")))
                .isEqualTo(codes);

        VectorSchemaRoot table = vectors(text);
        for (DataSource source : List.of(ArrowSource.of(table, options), ArrowSource.of(stream(table, 2), options))) {
            assertThat(source.schema()).isEqualTo(file.schema());
            assertThat(episodes(source)).isEqualTo(episodes(file));
            assertThat(words(source.warnings())).isEqualTo(words(file.warnings()));
        }
    }

    @Test
    void aRowWithoutATimeSplitsRowsThatAreOnlyCounted() {
        DataSource source = ArrowSource.of(
                vectors("t,x¶0,1¶0.13,2¶,¶0.41,4¶0.47,5¶0.71,6"),
                TableOptions.defaults().withTimeStep(0.5));
        assertThat(Trajectories.from(source).episodes().stream().map(episode -> episode.rows()))
                .containsExactly(2, 3);
    }

    @Test
    void aModelFindsItsColumns() {
        Schema model = Schema.of(new Channels(List.of("p", "q"), List.of("u"), false));
        DataSource source = ArrowSource.of(
                vectors("U,q,other,p¶1,2,3,4"), TableOptions.defaults().forModel(model));
        assertThat(episodes(source)).containsExactly("1[[4, 2, 1]]");
    }

    @Test
    void whatCannotBeHonouredIsRefusedByName() {
        TableOptions usual = TableOptions.defaults();
        VectorSchemaRoot table = vectors("x,y¶1,2¶3,4");
        Map.of(
                        "--missing interpolate", usual.withMissing(TableOptions.Missing.INTERPOLATE),
                        "--resample", usual.withResample(2),
                        "--next-state", usual.withNextState("y"),
                        "withEmptyState", usual.withEmptyState(true),
                        "--uneven-times", usual.withUnevenTimes(true))
                .forEach((name, options) -> assertThatThrownBy(() -> ArrowSource.of(table, options))
                        .isInstanceOf(SpecException.class)
                        .hasMessageStartingWith(name));
    }

    /** Leaves out what must differ: the file's name, the place, and the advice to interpolate. */
    private static List<String> words(List<Warning> warnings) {
        return warnings.stream()
                .map(warning ->
                        warning.code() + ": " + warning.message().replaceAll("^.*table\\.csv: |the first at .*", ""))
                .toList();
    }

    private VectorSchemaRoot vectors(String text) {
        List<String[]> lines =
                Stream.of(text.split("¶")).map(line -> line.split(",", -1)).toList();
        return table(IntStream.range(0, lines.get(0).length)
                .mapToObj(column -> vector(
                        lines.get(0)[column],
                        lines.stream().skip(1).map(line -> line[column]).toArray(String[]::new)))
                .toArray(FieldVector[]::new));
    }

    private FieldVector vector(String name, String[] cells) {
        if (cells[0].matches("[a-z]+")) {
            return texts(name, cells);
        }
        if (!cells[0].matches("\\d{4}-.*")) {
            return series(
                    name, cells.length, row -> cells[row].isEmpty() ? Double.NaN : Double.parseDouble(cells[row]));
        }
        FieldVector dates =
                cells[0].contains("T") ? new TimeStampSecVector(name, allocator) : new DateDayVector(name, allocator);
        for (int row = 0; row < cells.length; row++) {
            if (dates instanceof TimeStampSecVector stamps) {
                stamps.setSafe(row, LocalDateTime.parse(cells[row]).toEpochSecond(ZoneOffset.UTC));
            } else {
                ((DateDayVector) dates)
                        .setSafe(row, (int) LocalDate.parse(cells[row]).toEpochDay());
            }
        }
        dates.setValueCount(cells.length);
        return dates;
    }
}
