package dev.koopman.analytics.folds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Segment;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FoldsTest {
    @Test
    void aRepeatedInputIsHeldOutAtTheSameStretchOfEveryPeriod() {
        Matrix period = Records.noise(1200, 1, 1).states();
        Folds folds = Folds.sufficient(
                Sample.of(Records.ramp(0, 3600).withInputs(period.above(period).above(period)), Progress.NONE));
        assertThat(folds.heldOut(1).segments())
                .extracting(segment -> segment.get(0, 0))
                .containsExactly(300.0, 1500.0, 2700.0);
        assertThat(folds.training(1).rows()).isEqualTo(2700);
    }

    @Test
    void inTimeOrderEachModelSeesOnlyTheRowsBeforeItsOrigins() {
        Folds folds = Folds.inTimeOrder(Sample.of(Records.ramp(0, 96), Progress.NONE), 24);
        assertThat(folds.count()).isEqualTo(4);
        for (int fold = 0; fold < 4; fold++) {
            assertThat(folds.training(fold).rows()).isEqualTo(48 + 6 * fold);
            assertThat(folds.heldOut(fold).segments().get(0).get(0, 0)).isEqualTo(48 + 6 * fold);
        }
        assertThat(folds.heldOutRows()).isEqualTo(48);
    }

    @Property(seed = "1", tries = 60)
    void everyRowIsHeldOutOnceAndIsNeverOnBothSides(
            @ForAll @Size(min = 1, max = 30) List<@IntRange(min = 12, max = 150) Integer> lengths,
            @ForAll @IntRange(min = 2, max = 6) int parts) {
        Sample sample = Sample.of(ramps(lengths), Progress.NONE);
        Folds folds = Folds.of(sample, parts);
        List<Double> held = new ArrayList<>();
        for (int fold = 0; fold < folds.count(); fold++) {
            List<Double> both = new ArrayList<>(values(folds.heldOut(fold)));
            held.addAll(both);
            both.addAll(values(folds.training(fold)));
            assertThat(both.stream().sorted().toList()).isEqualTo(values(sample));
        }
        assertThat(held.stream().sorted().toList()).isEqualTo(values(sample));
    }

    @Test
    void oneRecordIsCutIntoBlocksAndEpisodesStayWhole() {
        Folds blocks = Folds.of(Sample.of(Records.ramp(0, 100), Progress.NONE), 4);
        assertThat(blocks.training(1).segments()).extracting(Segment::rows).containsExactly(25, 50);
        assertThat(blocks.heldOut(1).segments().get(0).get(0, 0)).isEqualTo(25);

        Folds whole = Folds.of(Sample.of(ramps(List.of(20, 30, 22, 28)), Progress.NONE), 4);
        assertThat(IntStream.range(0, 4).map(fold -> whole.heldOut(fold).rows()))
                .containsExactly(20, 30, 22, 28);
    }

    @Test
    void aLiftingLearnsFromTheTrainingSideAlone() {
        Folds folds = Folds.of(Sample.of(Records.ramp(0, 100), Progress.NONE), 4);
        KoopmanModel model = folds.fit(Koopman.parse("standardize", "edmd"), 3, Execution.standard());
        // The mean of 0 … 74.
        assertThat(model.lifting().lift(37)[0]).isCloseTo(0, within(1e-12));
    }

    @Test
    void aLargeSourceLeavesBoundedUnbrokenStretchesFromAllOfIt() {
        Sample sample = Sample.of(Records.ramp(0, 20_000), 1024, Progress.NONE);
        assertThat(sample.rows()).isBetween(960, 1024);
        assertThat(sample.sourceRows()).isEqualTo(20_000);
        for (Segment segment : sample.segments()) {
            assertThat(segment.get(segment.rows() - 1, 0) - segment.get(0, 0)).isEqualTo(segment.rows() - 1);
        }
        assertThat(values(sample)).anyMatch(row -> row < 5000).anyMatch(row -> row > 15_000);
    }

    @Test
    void recipesThatDifferInRidgeOrRankShareTheirPasses() {
        Counted counted = new Counted(DataPasses.of(Records.noise(50, 3, 1)));
        SharedPasses shared = new SharedPasses(counted, new SharedPasses.Caches());
        KoopmanModel last = null;
        for (String regressor : List.of("dmd(rank=1)", "dmd(rank=2)", "edmd", "edmd(ridge=1)")) {
            last = shared.fit(Koopman.parse("standardize", regressor), Execution.standard());
        }
        assertThat(counted.passes).containsExactly("statistics", "summary");
        assertThat(last.a())
                .isEqualTo(Koopman.parse("standardize", "edmd(ridge=1)")
                        .fit(Records.noise(50, 3, 1))
                        .a());
    }

    @Test
    void theMemoryForgetsWhatWasUsedLongestAgo() {
        LruCache<String, Integer> memory = new LruCache<>(10, size -> size);
        memory.get("old", () -> 4);
        memory.get("unused", () -> 4);
        memory.get("old", () -> 0);
        memory.get("new", () -> 4);
        assertThat(memory.get("old", () -> 0)).isEqualTo(4);
        assertThat(memory.get("unused", () -> 0)).isZero();
    }

    @Test
    void aMissingValueIsNamedByItsPlaceInTheSource() {
        double[][] rows = Records.noise(40, 2, 1).states().toArray();
        rows[29][1] = Double.NaN;
        assertThatThrownBy(() -> Sample.of(Trajectory.of(rows), Progress.NONE))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("row 30: x2");
    }

    private static DataSource ramps(List<Integer> lengths) {
        return Trajectories.of(IntStream.range(0, lengths.size())
                .mapToObj(episode -> Records.ramp(1000 * episode, lengths.get(episode)))
                .toList());
    }

    private static List<Double> values(Sample sample) {
        return sample.segments().stream()
                .flatMap(segment -> IntStream.range(0, segment.rows()).mapToObj(row -> segment.get(row, 0)))
                .toList();
    }

    private static final class Counted implements DataPasses {
        final List<String> passes = new ArrayList<>();
        private final DataPasses real;

        Counted(DataPasses real) {
            this.real = real;
        }

        @Override
        public Schema schema() {
            return real.schema();
        }

        @Override
        public Statistics statistics(Lifting lifting, Execution execution) {
            passes.add("statistics");
            return real.statistics(lifting, execution);
        }

        @Override
        public PairSummary summarize(Lifting lifting, PairColumns columns, Execution execution) {
            passes.add("summary");
            return real.summarize(lifting, columns, execution);
        }
    }
}
