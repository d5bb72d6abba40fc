package dev.koopman.spark;

import static dev.koopman.spark.Cluster.COLUMNS;
import static dev.koopman.spark.Cluster.LINEAR;
import static dev.koopman.spark.Cluster.OPTIONS;
import static dev.koopman.spark.Cluster.SPARK;
import static dev.koopman.spark.Cluster.assertSame;
import static dev.koopman.spark.Cluster.local;
import static dev.koopman.spark.Cluster.rows;
import static dev.koopman.spark.Cluster.shuffled;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.DataFiles;
import dev.koopman.io.ModelFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparkFitTest {
    @TempDir
    Path folder;

    @AfterEach
    void nothingStaysCached() {
        assertThat(SPARK.sparkContext().getPersistentRDDs().isEmpty()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 11})
    void shuffledRowsGiveTheLocalModelInAnyNumberOfPartitions(int partitions) throws IOException {
        List<Object[]> rows = rows(3000, 1, 2, 40, 7, 90);
        Koopman recipe = Koopman.parse("standardize | polynomial(degree=2)", "edmd");
        assertSame(
                SparkFit.of(recipe).withPartitions(partitions).fit(shuffled(rows), OPTIONS),
                local(recipe, rows, OPTIONS, folder));
    }

    @Test
    void delaysLongerThanAPartitionLoseNoWindowAndSpanNoGap() throws IOException {
        List<Object[]> rows = rows(130, 9, 30);
        rows.get(40)[2] = null;
        rows.subList(85, 88).clear();
        Koopman recipe = Koopman.parse("delay(count=12) | standardize", "edmd");
        KoopmanModel model = SparkFit.of(recipe).withPartitions(20).fit(shuffled(rows), OPTIONS);
        assertThat(model.provenance().pairs()).isEqualTo((40 - 13) + (44 - 13) + (42 - 13) + (30 - 13));
        assertSame(model, local(recipe, rows, OPTIONS, folder));
    }

    @Test
    void aPartitionForEachRowCutsAtEveryKindOfEdge() throws IOException {
        List<Object[]> rows = rows(16, 1, 7);
        rows.get(5)[3] = Double.NaN;
        rows.remove(10);
        Koopman recipe = Koopman.parse("identity", "hdmdc(delays=1)");
        assertSame(
                SparkFit.of(recipe).withPartitions(100).fit(shuffled(rows), OPTIONS),
                local(recipe, rows, OPTIONS, folder));
    }

    @Test
    void oneLongEpisodeAndManyShortOnesBothSpreadEvenly() {
        int[] many = IntStream.generate(() -> 4).limit(1000).toArray();
        for (List<Object[]> rows : List.of(rows(4000), rows(many))) {
            Frame frame = new Frame(shuffled(rows), OPTIONS);
            RowLayout layout = new RowLayout(frame.roles, frame.roles.schema(false), TimeEncoding.NUMBERS);
            assertThat(Sorting.sort(layout.select(frame), layout, 4)
                            .map(PackedRows::count)
                            .collect())
                    .hasSize(4)
                    .allSatisfy(count -> assertThat(count).isBetween(700, 1300));
        }
    }

    @Test
    void aPluginsTaskThatFailsOnceIsCountedOnce() throws IOException {
        List<Object[]> rows = rows(300);
        Koopman recipe = Koopman.parse("unreliable", "edmd");
        KoopmanModel model = SparkFit.of(recipe).withPartitions(3).fit(shuffled(rows), OPTIONS);
        assertThat(Unreliable.FAILURES).hasValue(1);
        assertSame(model, local(recipe, rows, OPTIONS, folder));
    }

    @Test
    void sampledCentresRepeatToTheBitWhateverTheOrderOfTheRows() {
        List<Object[]> rows = rows(500, 300);
        Koopman recipe = Koopman.parse("rbf(count=5)", "edmd");
        assertThat(SparkFit.of(recipe).fit(shuffled(rows, COLUMNS, 1), OPTIONS).save())
                .isEqualTo(SparkFit.of(recipe)
                        .fit(shuffled(rows, COLUMNS, 2), OPTIONS)
                        .save());
    }

    @Test
    void weightedSnapshotPairsGiveTheLocalModelWithoutTheIncompleteOnes() {
        List<Object[]> series = rows(61);
        double[][] values = IntStream.range(0, 60)
                .mapToObj(k -> new double[] {
                    (double) series.get(k)[2],
                    (double) series.get(k)[3],
                    (double) series.get(k)[4],
                    1 + k % 3,
                    (double) series.get(k + 1)[2],
                    (double) series.get(k + 1)[3]
                })
                .toArray(double[][]::new);
        List<Object[]> rows = new ArrayList<>(Arrays.stream(values)
                .map(row -> Arrays.stream(row).boxed().toArray())
                .toList());
        rows.add(new Object[] {1.0, 2.0, 3.0, 1.0, 4.0, null});
        KoopmanModel expected = LINEAR.fit(SnapshotPairs.of(slice(values, 0, 2), slice(values, 4, 6))
                .withInputs(slice(values, 2, 3))
                .withWeights(Arrays.stream(values).mapToDouble(row -> row[3]).toArray())
                .withStateNames("x", "y")
                .withInputNames("u")
                .withTimeStep(0.5));
        KoopmanModel model = SparkFit.of(LINEAR)
                .fit(
                        shuffled(rows, "x DOUBLE, y DOUBLE, u DOUBLE, weight DOUBLE, x2 DOUBLE, y2 DOUBLE", 1),
                        OPTIONS.withNextState("x2", "y2").withWeight("weight").withTimeStep(0.5));
        assertThat(model.warnings().get(0).message())
                .startsWith("left out the pairs with 1 missing sample (1 in \"y2\"");
        assertSame(model, expected.withWarnings(model.warnings()));
    }

    @Test
    void aRegressorThatNeedsRowsIsRefusedBeforeTheTableIsRead() {
        Dataset<Row> unreadable = SPARK.range(3)
                .select(col("id").as("t"), expr("raise_error('read')").cast("double"));
        assertThatThrownBy(() -> SparkFit.of(Koopman.parse("identity", "havok(delays=5)"))
                        .fit(unreadable, TableOptions.defaults()))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("havok", "cannot run on Spark");
    }

    @Test
    void anOverflowOnAnExecutorNamesTheObservables() {
        List<Object[]> rows = rows(30);
        rows.get(20)[2] = 1e200;
        assertThatThrownBy(() -> SparkFit.of(Koopman.parse("polynomial(degree=2)", "edmd"))
                        .fit(shuffled(rows), OPTIONS))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("polynomial");
    }

    @Test
    void anInterruptedThreadStops() {
        Dataset<Row> table = shuffled(rows(30));
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> SparkFit.of(LINEAR).fit(table, OPTIONS)).isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void theJobReadsCsvWithMarksForMissingValuesAndWritesTheLocalModel() throws IOException {
        List<Object[]> rows = rows(40, 30);
        rows.get(12)[2] = "NA";
        KoopmanModel expected = local(LINEAR, rows, OPTIONS, folder);
        Path output = folder.resolve("model.kpm");
        assertThat(job(0, Cluster.csv(rows, folder).toString(), "--input", "u", "-o", output.toString()))
                .contains("1 missing sample", "66 pairs");
        assertSame(ModelFile.read(output), expected);
    }

    @Test
    void theJobSaysInOneLineWhatItCannotReadOrWrite() {
        String absent = folder.resolve("absent").toString();
        assertThat(job(2, absent, "-o", absent + ".kpm"))
                .startsWith("koopman: cannot read")
                .hasLineCount(1);
        assertThat(job(2, absent, "-o", absent + "/model.kpm"))
                .startsWith("koopman: cannot write")
                .hasLineCount(1);
    }

    @Test
    void aModelTravelsToExecutorsAsBytes() {
        Dataset<Row> table = shuffled(rows(30));
        KoopmanModel model = SparkFit.of(LINEAR).fit(table, OPTIONS);
        byte[] saved = ModelFile.toBytes(model.save());
        Row first = table.first();
        MapPartitionsFunction<Row, Double> predict = rows -> {
            KoopmanModel copy = KoopmanModel.restore(ModelFile.fromBytes(saved));
            return Stream.generate(() -> rows)
                    .takeWhile(Iterator::hasNext)
                    .map(Iterator::next)
                    .map(row -> copy.predict(new double[] {row.getDouble(2), row.getDouble(3)}, row.getDouble(4))[0])
                    .iterator();
        };
        assertThat(table.mapPartitions(predict, Encoders.DOUBLE()).first())
                .isEqualTo(model.predict(new double[] {first.getDouble(2), first.getDouble(3)}, first.getDouble(4))[0]);
    }

    private static String job(int status, String... arguments) {
        StringWriter text = new StringWriter();
        PrintWriter writer = new PrintWriter(text);
        int actual = FitJob.commandLine().setOut(writer).setErr(writer).execute(arguments);
        assertThat(actual).as(text.toString()).isEqualTo(status);
        return text.toString();
    }

    private static double[][] slice(double[][] values, int from, int to) {
        return Arrays.stream(values)
                .map(row -> Arrays.copyOfRange(row, from, to))
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 40})
    void feedthroughGivesTheLocalModelWhereverTheRowsAreCut(int partitions) throws IOException {
        List<Object[]> rows = rows(30, 1, 12);
        rows.get(9)[4] = null;
        rows.remove(20);
        Koopman recipe = Koopman.parse("standardize", "hdmdc(delays=1)").withFeedthrough(true);
        KoopmanModel model = SparkFit.of(recipe).withPartitions(partitions).fit(shuffled(rows), OPTIONS);
        assertThat(model.hasFeedthrough()).isTrue();
        assertSame(model, local(recipe, rows, OPTIONS, folder));
    }

    @Test
    void subspaceIdentificationGivesTheLocalPredictions() throws IOException {
        List<Object[]> rows = rows(600, 200);
        Koopman recipe =
                Koopman.parse("identity", "subspace(order=2, delays=5)").withFeedthrough(true);
        Trajectories data = DataFiles.read(Cluster.csv(rows, folder), OPTIONS);
        KoopmanModel model = SparkFit.of(recipe).withPartitions(5).fit(shuffled(rows), OPTIONS);
        // The hidden state's signs are arbitrary, so the matrices may differ.
        assertThat(Trajectories.from(model.simulate(data))
                        .episodes()
                        .get(1)
                        .states()
                        .toColumnMajor())
                .containsExactly(
                        Trajectories.from(recipe.fit(data).simulate(data))
                                .episodes()
                                .get(1)
                                .states()
                                .toColumnMajor(),
                        within(1e-9));
    }

    @Test
    void theDriverGetsOneSummaryHoweverManyPartitionsThereAre() throws TimeoutException {
        assertThat(largestResult(8)).isLessThan(2 * largestResult(1));
    }

    /** Returns the most bytes that the tasks of one stage send to the driver, in a fit whose summary takes 400 kB. */
    private static long largestResult(int partitions) throws TimeoutException {
        Map<Integer, Long> byStage = new ConcurrentHashMap<>();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                byStage.merge(task.stageId(), task.taskMetrics().resultSize(), Long::sum);
            }
        };
        SPARK.sparkContext().addSparkListener(listener);
        SparkFit.of(Koopman.parse("rbf(count=110)", "edmd"))
                .withPartitions(partitions)
                .fit(shuffled(rows(2400)), OPTIONS);
        SPARK.sparkContext().listenerBus().waitUntilEmpty();
        SPARK.sparkContext().removeSparkListener(listener);
        return Collections.max(byStage.values());
    }
}
