package dev.koopman.arrow;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.UInt1Vector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryEncoder;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrowSourceTest extends ArrowFixture {
    private static final TableOptions USUAL = TableOptions.defaults();

    @Test
    void aFitMakesNoCopyOfTheTable() {
        int rows = 1_000_000;
        VectorSchemaRoot table =
                table(series("a", rows, k -> Math.cos(0.1 * k)), series("b", rows, k -> Math.sin(0.1 * k)));
        Koopman koopman = Koopman.parse("identity", "edmd");
        koopman.fit(ArrowSource.of(own(table.slice(0, 100)))); // Loads the classes.
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long offHeap = allocator.getPeakMemoryAllocation();
        long heap = threads.getCurrentThreadAllocatedBytes();

        // Blocks are handed on and copied in the calling thread, so a copy would be made here.
        KoopmanModel model = koopman.fit(ArrowSource.of(table));

        assertThat(threads.getCurrentThreadAllocatedBytes() - heap).isLessThan(2L * rows * Double.BYTES / 4);
        assertThat(allocator.getPeakMemoryAllocation()).isEqualTo(offHeap);
        assertThat(model.a().get(1, 0)).isCloseTo(Math.sin(0.1), within(1e-10));
    }

    @Test
    void valuesAreReadWhereTheyLie() {
        Float8Vector x = doubles("x", 1, 2);
        DataSource source = ArrowSource.of(table(x));
        x.set(1, 7);
        assertThat(episodes(source)).containsExactly("1[[1], [7]]");
    }

    @Test
    void rolesAreGivenByNameOrPositionAndTheRestIsReported() {
        DataSource source = ArrowSource.of(
                table(
                        doubles("Time [ms]", 0, 5),
                        doubles("u", 1, 2),
                        doubles("x", 3, 4),
                        doubles("w", 8, 9),
                        texts("note", "a", "b")),
                USUAL.withInputs("U").withWeight("4"));
        assertThat(episodes(source)).containsExactly("1[[3, 1, 0, 8], [4, 2, 5, 9]]");
        assertThat(source.schema()).hasToString("state x; inputs u; time step 5 ms");
        assertThat(source.warnings()).extracting(Warning::code).containsExactly("left-out-columns");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 100})
    void episodesSpanBatchesAndSplitAtNullsAndGaps(int batchRows) throws IOException {
        VectorSchemaRoot table = table(
                texts("episode", "a", "a", "a", "a", "a", "b", "b", "b", "b"),
                doubles("t", 0, 1, 2, 3, 4, 0, 1, 4, 5),
                doubles("x", 1, 2, NaN, 4, 5, 6, 7, 8, 9));
        for (DataSource source : List.of(ArrowSource.of(table), ArrowSource.of(stream(table, batchRows)))) {
            assertThat(episodes(source))
                    .containsExactly(
                            "a[[1, 0], [2, 1]]", "a[[4, 3], [5, 4]]", "b[[6, 0], [7, 1]]", "b[[8, 4], [9, 5]]");
            assertThat(source.warnings().toString())
                    .contains("3 missing samples (1 in \"x\"; 2 skipped by the times; the first at row 3)");
            assertThat(source.rowCount()).hasValue(8);
        }
    }

    @Test
    void noNullIsOverlookedWhereverItFalls() {
        int rows = 10_000;
        DataSource source = ArrowSource.of(table(series("x", rows, k -> k % 91 == 0 || k == 4096 ? NaN : k)));
        double[] read = Trajectories.from(source).episodes().stream()
                .peek(run -> assertThat(run.state(run.rows() - 1)[0] - run.state(0)[0])
                        .isEqualTo(run.rows() - 1))
                .flatMapToDouble(run -> Arrays.stream(run.states().column(0)))
                .toArray();
        assertThat(read).hasSize(rows - 111).isSorted();
    }

    @Test
    void aStreamFitsInTwoPassesButIsReadOnce() throws IOException {
        VectorSchemaRoot table =
                table(series("t", 200, k -> 0.1 * k), series("x", 200, k -> k == 150 ? NaN : Math.pow(0.99, k)));
        DataSource source = ArrowSource.of(stream(table, 30));
        KoopmanModel model = Koopman.parse("standardize", "edmd(offset=true)").fit(source);

        assertThat(source.isRereadable()).isFalse();
        assertThat(model.timeStep()).isEqualTo(0.1);
        assertThat(model.predict(new double[] {0.5})[0]).isCloseTo(0.495, within(1e-10));
        assertThat(model.warnings()).extracting(Warning::code).contains("missing-samples");
        assertThatThrownBy(() -> episodes(source)).hasMessageContaining("cannot be read again");
    }

    @Test
    void unevenTimesAreKeptAndAStreamThatTurnsUnevenIsRefused() throws IOException {
        VectorSchemaRoot table = table(series("t", 200, k -> k == 150 ? 150.3 : k), series("x", 200, k -> k));
        assertThat(ArrowSource.of(table).schema().sampling()).isEqualTo(Schema.Sampling.UNEVEN);
        assertThat(episodes(ArrowSource.of(stream(table, 70), USUAL.withUnevenTimes(true))))
                .hasSize(1);
        DataSource stream = ArrowSource.of(stream(table, 70));
        assertThatThrownBy(() -> episodes(stream)).hasMessageContainingAll("row 151", "--uneven-times");
    }

    @Test
    void otherNumericTypesAndListsAreConverted() {
        var single = new Float4Vector("single", allocator);
        var signed = new IntVector("signed", allocator);
        var small = new UInt1Vector("small", allocator);
        var large = new UInt8Vector("large", allocator);
        var flag = new BitVector("flag", allocator);
        var list = FixedSizeListVector.empty("v", 2, allocator);
        Float8Vector elements = list.<Float8Vector>addOrGetVector(
                        FieldType.nullable(new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE)))
                .getVector();
        list.allocateNew();
        for (int row = 0; row < 3; row++) {
            single.setSafe(row, 0.5f);
            signed.setSafe(row, -3);
            small.setSafe(row, 200);
            large.setSafe(row, Long.MIN_VALUE);
            flag.setSafe(row, row % 2);
            elements.setSafe(2 * row, 10 + row);
            elements.setSafe(2 * row + 1, 20 + row);
        }
        list.setNotNull(1);
        list.setNotNull(2);
        VectorSchemaRoot table = table(single, signed, small, large, flag, list);
        table.setRowCount(3);

        DataSource source = ArrowSource.of(table, USUAL.withInputs("v"));
        assertThat(source.schema().channels().inputs()).containsExactly("v1", "v2");
        assertThat(Trajectories.from(source).episodes().get(0).table().toArray())
                .isDeepEqualTo(new double[][] {{0.5, -3, 200, 0x1p63, 1, 11, 21}, {0.5, -3, 200, 0x1p63, 0, 12, 22}});
    }

    @Test
    void dictionariesAreDecodedAndNeverTakenForTheirIndices() {
        var dictionary = new Dictionary(own(texts("values", "b", "a")), new DictionaryEncoding(4, false, null));
        var labels = (IntVector) DictionaryEncoder.encode(own(texts("episode", "a", "a", "b")), dictionary);
        VectorSchemaRoot table = table(labels, doubles("x", 1, 2, 3));
        assertThat(episodes(ArrowSource.of(table, new DictionaryProvider.MapDictionaryProvider(dictionary), USUAL)))
                .containsExactly("a[[1], [2]]", "b[[3]]");
        refuses(table, USUAL, "give the DictionaryProvider");
    }

    @Test
    void badDataIsRefusedWithItsPlace() {
        VectorSchemaRoot sound = table(doubles("t", 0, 1, 2, 5), doubles("x", 1, -2, 3, 4));
        refuses(sound, USUAL.withMissing(TableOptions.Missing.FAIL), "row 4: the times skip 2 samples");
        refuses(sound, USUAL.withState("y"), "no column \"y\" for --state");
        refuses(sound, USUAL.withState("x").withInputs(List.of("2")), "asked for twice");

        refuses(sound, USUAL.withTime("none").withWeight("x"), "row 2, column \"x\": -2 is a negative weight");
        refuses(table(doubles("x", 1, Double.POSITIVE_INFINITY)), USUAL, "row 2, column \"x\": Infinity");
        refuses(table(doubles("t", 0, 1, 1), doubles("x", 1, 2, 3)), USUAL, "row 3, column \"t\": the time is that of");
        refuses(table(texts("episode", "a", "b", "a"), doubles("x", 1, 2, 3)), USUAL, "\"a\" comes back");
        refuses(table(doubles("t", 0, 2, 1), doubles("x", 1, 2, 3)), USUAL, "row 3, column \"t\": the time is out");
        refuses(table(doubles("x", NaN)), USUAL, "no two rows in a row are complete");
        refuses(table(doubles("x")), USUAL, "no rows");
    }

    private static void refuses(VectorSchemaRoot table, TableOptions options, String message) {
        assertThatThrownBy(() -> ArrowSource.of(table, options))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(message);
    }
}
