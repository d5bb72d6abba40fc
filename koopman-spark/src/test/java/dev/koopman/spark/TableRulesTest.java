package dev.koopman.spark;

import static dev.koopman.spark.Cluster.COLUMNS;
import static dev.koopman.spark.Cluster.LINEAR;
import static dev.koopman.spark.Cluster.OPTIONS;
import static dev.koopman.spark.Cluster.SPARK;
import static dev.koopman.spark.Cluster.assertSame;
import static dev.koopman.spark.Cluster.local;
import static dev.koopman.spark.Cluster.rows;
import static dev.koopman.spark.Cluster.shuffled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.ModelFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A table's columns, times and faults are treated as those of a local file. */
class TableRulesTest {
    @TempDir
    Path folder;

    @Test
    void timestampsCountInSeconds() throws IOException {
        assertSameTimes(
                "TIMESTAMP", row -> Instant.parse("2024-03-29T14:30:00Z").plusMillis(250L * row));
        assertSameTimes(
                "TIMESTAMP_NTZ",
                row -> LocalDateTime.parse("2024-03-29T14:30:01").plusHours(row));
    }

    @Test
    void timesWithoutAZoneDoNotPassThroughTheClusters() throws IOException {
        IntFunction<Object> hourly =
                row -> LocalDateTime.parse("2024-03-09T14:30:01").plusHours(row);
        SPARK.conf().set("spark.sql.session.timeZone", "America/New_York");
        SPARK.sparkContext().conf().set("spark.sql.session.timeZone", "America/New_York");
        try {
            assertSameTimes("TIMESTAMP_NTZ", hourly);
            Path model = folder.resolve("model.kpm");
            String table = Cluster.csv(rows(hourly, 40), folder).toString();
            assertThat(FitJob.commandLine().execute(table, "--input", "u", "-o", model.toString()))
                    .isZero();
            assertThat(ModelFile.read(model).provenance().pairs()).isEqualTo(39);
        } finally {
            SPARK.conf().set("spark.sql.session.timeZone", "UTC");
            SPARK.sparkContext().conf().set("spark.sql.session.timeZone", "UTC");
        }
    }

    @Test
    void datesCountInDaysOrMonths() throws IOException {
        assertSameTimes("DATE", row -> LocalDate.parse("2024-03-29").plusWeeks(row));
        assertSameTimes("DATE", row -> LocalDate.parse("2024-01-31").plusMonths(row));
    }

    @Test
    void wholeTimesThatSkipHaveGaps() throws IOException {
        assertSameTimes("INT", row -> row < 20 ? row : row + 1);
    }

    @Test
    void timesWithFewDigitsAreEven() {
        KoopmanModel model =
                SparkFit.of(LINEAR).fit(shuffled(rows(row -> Math.round(row * 100 / 30.0) / 100.0, 91)), OPTIONS);
        assertThat(model.timeStep()).isBetween(1 / 30.0 - 1e-12, 1 / 30.0 + 1e-12);
        assertThat(model.provenance().pairs()).isEqualTo(90);
    }

    @Test
    void unevenTimesAreRefusedUnlessTheStepIsGiven() throws IOException {
        List<Object[]> rows = rows(row -> row + 0.2 * Math.sin(row), 50);
        Throwable expected = catchThrowable(() -> local(LINEAR, rows, OPTIONS, folder));
        assertThatThrownBy(() -> SparkFit.of(LINEAR).fit(shuffled(rows), OPTIONS))
                .hasSameClassAs(expected)
                .hasMessage(expected.getMessage());
        assertSame(
                SparkFit.of(LINEAR).fit(shuffled(rows), OPTIONS.withTimeStep(2)),
                local(LINEAR, rows, OPTIONS.withTimeStep(2), folder));
    }

    @Test
    void nullsSplitTheEpisodeOrAreNamed() throws IOException {
        List<Object[]> rows = rows(row -> (double) row, 50);
        rows.get(7)[3] = null;
        rows.get(30)[1] = null;
        KoopmanModel model = SparkFit.of(LINEAR).fit(shuffled(rows), OPTIONS);
        assertSame(model, local(LINEAR, rows, OPTIONS, folder));
        assertThat(model.warnings().get(1).message()).contains("2 missing samples (1 in \"y\"; 1 skipped by the times");
        assertRefused(
                shuffled(rows),
                OPTIONS.withMissing(TableOptions.Missing.FAIL),
                "episode \"run 0\", time 7",
                "column \"y\": the value is missing");
    }

    @Test
    void aRepeatedTimeIsNamed() {
        List<Object[]> rows = rows(row -> (double) row, 10, 10);
        rows.get(14)[1] = 3.0;
        assertRefused(shuffled(rows), OPTIONS, "episode \"run 1\", time 3", "the time is repeated");
    }

    @Test
    void aBadCellIsNamed() {
        List<Object[]> rows = rows(row -> (double) row, 10);
        rows.get(4)[2] = Double.POSITIVE_INFINITY;
        assertRefused(shuffled(rows), OPTIONS, "time 4", "column \"x\"", "is not a finite number");
        rows.get(4)[2] = 1.0;
        rows.get(5)[0] = null;
        assertRefused(shuffled(rows), OPTIONS, "time 5", "no episode label");
    }

    @Test
    void anEmptyTableIsRefused() {
        assertRefused(shuffled(List.of()), OPTIONS, "no rows");
        assertRefused(shuffled(List.of()), OPTIONS.withState("x").withNextState("y"), "no rows");
    }

    @Test
    void aColumnThatIsAbsentOrTakenIsNamed() {
        Dataset<Row> table = shuffled(rows(10));
        assertRefused(table, OPTIONS.withState("level"), "no column \"level\" for --state", "episode");
        assertRefused(table, OPTIONS.withState("u"), "asked for twice");
        assertRefused(table.drop("t"), OPTIONS, "needs a time");
    }

    @Test
    void namesMayHoldDotsAndMatchWithoutTheirUnits() {
        Dataset<Row> table = shuffled(rows(10)).toDF("Episode", "Time (ms)", "tank.level [m]", "a`b", "u");
        KoopmanModel model = SparkFit.of(LINEAR).fit(table, OPTIONS.withState("Tank.Level", "4"));
        assertThat(model.schema().channels().state()).containsExactly("tank.level [m]", "a`b");
        assertThat(model.schema().timeUnit()).isEqualTo("ms");
    }

    private void assertSameTimes(String type, IntFunction<Object> time) throws IOException {
        List<Object[]> rows = rows(time, 40);
        assertSame(
                SparkFit.of(LINEAR).fit(shuffled(rows, COLUMNS.replace("t DOUBLE", "t " + type), 1), OPTIONS),
                local(LINEAR, rows, OPTIONS, folder));
    }

    private static void assertRefused(Dataset<Row> table, TableOptions options, String... phrases) {
        assertThatThrownBy(() -> SparkFit.of(LINEAR).fit(table, options))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll(phrases);
    }
}
