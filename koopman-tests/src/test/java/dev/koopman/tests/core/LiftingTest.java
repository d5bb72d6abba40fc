package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static dev.koopman.tests.core.Samples.gaussian;
import static dev.koopman.tests.core.Samples.run;
import static dev.koopman.tests.core.Samples.stableSystem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Spec;
import dev.koopman.observables.Polynomial;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LiftingTest {
    private static final Trajectory ROWS = Trajectory.of(new double[][] {{1, 2}, {3, 5}, {-1, 4}, {2, 3}})
            .withInputs(new double[][] {{10}, {20}, {30}, {40}});

    @Test
    void monomialsComeInTheOrderOfScikitLearn() {
        Lifting cubic = fit("polynomial(degree=3)", ROWS);
        assertThat(cubic.output().state())
                .containsExactly("1", "x1", "x2", "x1^2", "x1*x2", "x2^2", "x1^3", "x1^2*x2", "x1*x2^2", "x2^3");
        assertThat(cubic.lift(2, 3)).containsExactly(1, 2, 3, 4, 6, 9, 8, 12, 18, 27);
        Lifting distinct = Polynomial.ofDegree(9)
                .withInteractionOnly(true)
                .withConstant(false)
                .fit(DataProfile.of(Channels.of(3, 0)));
        assertThat(distinct.lift(2, 3, 5)).containsExactly(2, 3, 5, 6, 10, 15, 30);
    }

    @Test
    void monomialsOfComplexDataUseComplexProducts() {
        Lifting square =
                Polynomial.ofDegree(2).fit(DataProfile.of(Channels.of(1, 0).withComplex(true)));
        assertThat(square.lift(1, 2)).containsExactly(1, 1, -3, 0, 2, 4);
    }

    @Test
    void aSumHasTheStateAndTheConstantOnce() {
        Lifting both = fit("polynomial + delay(count=1, lag=2, inputs=true) + polynomial(degree=1)", ROWS);
        assertThat(both.output().state())
                .containsExactly("1", "x1", "x2", "x1^2", "x1*x2", "x2^2", "x1[k-2]", "x2[k-2]", "u1[k-2]");
        assertThat(lifted(both, ROWS).toArray())
                .isDeepEqualTo(new double[][] {{1, -1, 4, 1, -4, 16, 1, 2, 10}, {1, 2, 3, 4, 6, 9, 3, 5, 20}});
    }

    @Test
    void standardizedDataHasMeanZeroAndVarianceOne() {
        Trajectory data = Trajectory.of(Matrix.of(5000, 1, (k, i) -> 1e9 + k));
        Statistics raw = Statistics.of(data.rowRange(0, 777))
                .merge(Statistics.restore(
                        Statistics.of(data.rowRange(777, 5000)).save()));
        assertThat(raw.mean()[0]).isCloseTo(1e9 + 2499.5, within(1e-6));
        assertThat(raw.variance()[0]).isCloseTo((5000.0 * 5000 - 1) / 12, within(1e-3));
        Statistics scaled = Statistics.of(fit("standardize", data).lift(data));
        assertThat(scaled.mean()[0]).isCloseTo(0, within(1e-9));
        assertThat(scaled.variance()[0]).isCloseTo(1, within(1e-9));
    }

    @Test
    void theSampleIsBoundedDistinctAndEven() {
        double[] sample = Statistics.of(Trajectory.of(Matrix.of(100_000, 1, (k, i) -> k)))
                .sample()
                .column(0);
        assertThat(Arrays.stream(sample).distinct().count()).isEqualTo(10_000);
        // The first thousand are a sample too: their mean has a standard error of 913.
        assertThat(Arrays.stream(sample).limit(1000).average().orElseThrow()).isCloseTo(50_000, within(3 * 913.0));
    }

    @Property(seed = "1", tries = 20)
    void rowsTilesAndSavedCopiesOfACombinationAgree(
            @ForAll long seed, @ForAll boolean complex, @ForAll @IntRange(max = 3) int choice) {
        String spec = List.of(
                        "polynomial | delay(count=2, inputs=true)",
                        "delay(count=1, lag=2, inputs=true) | standardize | polynomial",
                        "(standardize | delay(count=1)) + polynomial + delay(count=3)",
                        "delay(count=1) | (polynomial + delay(count=1, inputs=true))")
                .get(choice);
        Random random = new Random(seed);
        Trajectory data = run(stableSystem(random, 2, 1, complex), random, 9, 1);
        Lifting lifting = fit(spec, data);
        int width = data.schema().channels().width();
        double[] window = IntStream.range(0, (lifting.history() + 1) * width)
                .mapToDouble(i -> data.table().get(8 - i / width, i % width))
                .toArray();
        Trajectory tiles = Trajectories.from(lifting.lift(data)).episodes().get(0);
        assertClose(Matrix.rowOf(lifting.lift(window)), Matrix.rowOf(tiles.state(tiles.rows() - 1)), 1e-15);
        assertThat(Lifting.restore(lifting.save(), lifting.channels()).lift(window))
                .isEqualTo(lifting.lift(window));
        assertThat(Observables.parse(Observables.parse(spec).toString())).isEqualTo(Observables.parse(spec));

        Evaluator exact = lifting.evaluator();
        Evaluator byDifferences = (row, lifted) -> System.arraycopy(lifting.lift(row), 0, lifted, 0, lifted.length);
        double[] cotangent = gaussian(random, tiles.state(0).length, 1, false).toColumnMajor();
        double[][] gradients = new double[2][window.length];
        exact.pullBack(window, cotangent, gradients[0]);
        byDifferences.pullBack(window, cotangent, gradients[1]);
        assertClose(Matrix.rowOf(gradients[0]), Matrix.rowOf(gradients[1]), 1e-7);
    }

    @Test
    void aLiftingThatLearnedIsNotSavedAsItsSpec() {
        Observables centred = new Observables() {
            @Override
            public Lifting fit(DataProfile data) {
                double mean = data.statistics().mean()[0];
                return Lifting.of(this, data.channels(), List.of(Feature.computed("c")), (x, z) -> z[0] = x[0] - mean);
            }

            @Override
            public Spec spec() {
                return Spec.named("centred");
            }
        };
        Lifting lifting = DataProfile.of(ROWS).fit(centred);
        assertThat(lifting.lift(2, 0)).containsExactly(0.75);
        assertThatThrownBy(lifting::save).hasMessageContainingAll("centred", "DecoderProvider");
    }

    private static Lifting fit(String spec, DataSource data) {
        return Observables.parse(spec).fit(DataProfile.of(data));
    }

    private static Matrix lifted(Lifting lifting, DataSource data) {
        return Trajectories.from(lifting.lift(data)).episodes().get(0).states();
    }
}
