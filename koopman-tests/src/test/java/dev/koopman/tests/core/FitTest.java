package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static dev.koopman.tests.core.Samples.assertHasEigenvalues;
import static dev.koopman.tests.core.Samples.codes;
import static dev.koopman.tests.core.Samples.gaussian;
import static dev.koopman.tests.core.Samples.inBlocks;
import static dev.koopman.tests.core.Samples.run;
import static dev.koopman.tests.core.Samples.runs;
import static dev.koopman.tests.core.Samples.slowMap;
import static dev.koopman.tests.core.Samples.stableSystem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.spec.Spec;
import dev.koopman.regression.Edmd;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Tolerances are rounding error times the modest condition numbers of these problems. */
class FitTest {
    private static final Koopman PLAIN = Koopman.parse("identity", "edmd");

    @Property(seed = "1", tries = 40)
    void aRandomStableSystemIsRecovered(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int states,
            @ForAll @IntRange(max = 3) int inputs,
            @ForAll boolean complex) {
        Random random = new Random(seed);
        Dynamics system = stableSystem(random, states, inputs, complex);
        KoopmanModel model = PLAIN.fit(runs(system, random, 0, 9, 2, 14, 5, 3, 7, 4, 2));
        assertClose(model.dynamics().stacked(), system.stacked(), 1e-11);
        assertThat(model.provenance().pairs()).isEqualTo(38);
        assertThat(model.warnings()).isEmpty();
    }

    @Property(seed = "2", tries = 15)
    void unitsChangeNoPrediction(@ForAll long seed, @ForAll @IntRange(max = 3) int choice) {
        String observables = List.of(
                        "identity", "polynomial(degree=3)", "delay(count=2, inputs=true)", "standardize | polynomial")
                .get(choice);
        Random random = new Random(seed);
        Trajectory data = run(stableSystem(random, 2, 1, false), random, 200, 0.1);
        double[] units = {Math.pow(10, random.nextDouble(-9, 9)), Math.pow(10, random.nextDouble(-9, 9))};
        Trajectory scaled = Trajectory.of(data.states().scaleColumns(units))
                .withInputs(data.inputs().times(1e7));
        Koopman recipe = Koopman.parse(observables, "edmd");
        KoopmanModel model = recipe.fit(data);
        KoopmanModel other = recipe.fit(scaled);
        assertClose(
                other.simulate(scaled).states().scaleColumns(1 / units[0], 1 / units[1]),
                model.simulate(data).states(),
                1e-9);
        assertHasEigenvalues(other, 1e-8, model.spectrum().eigenvalues());
    }

    @Property(seed = "3", tries = 10)
    void neitherBlocksNorEpisodeOrderNorRereadingChangeTheModel(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 700) int blockSize) {
        Random random = new Random(seed);
        Trajectories data = runs(stableSystem(random, 2, 1, false), random, 0.1, 2100, 3, 40, 5, 600);
        List<Trajectory> shuffled = new ArrayList<>(data.episodes());
        Collections.shuffle(shuffled, random);
        Koopman recipe = Koopman.parse("standardize | polynomial + delay(count=3, inputs=true)", "edmd");
        KoopmanModel model = recipe.fit(data);
        KoopmanModel other = recipe.fit(inBlocks(Trajectories.of(shuffled), blockSize, false));
        assertClose(other.dynamics().stacked(), model.dynamics().stacked(), 1e-11);
        assertThat(other.provenance().dataDigest()).isEqualTo(model.provenance().dataDigest());
        assertThat(other.provenance().pairs()).isEqualTo(2096 + 36 + 1 + 596);
    }

    @Property(seed = "4", tries = 10)
    void theBackendChangesNothingBeyondRounding(@ForAll long seed, @ForAll boolean complex) {
        Random random = new Random(seed);
        Trajectories data = runs(stableSystem(random, 3, 2, complex), random, 0.1, 150, 90);
        List<KoopmanModel> models = Stream.of("ejml", "openblas")
                .map(name -> Execution.standard().withLinearAlgebra(LinearAlgebra.named(name)))
                .map(execution -> Koopman.parse("identity", "hdmdc(delays=4)")
                        .withExecution(execution)
                        .fit(data))
                .toList();
        assertClose(models.get(0).dynamics().stacked(), models.get(1).dynamics().stacked(), 1e-10);
        assertThat(models).extracting(model -> model.provenance().backend()).containsExactly("ejml", "openblas");
    }

    @Test
    void swappedSpecsAreToldApart() {
        assertThatThrownBy(() -> Koopman.parse("edmd", "polynomial"))
                .hasMessageStartingWith("unknown observables \"edmd\", which is of the kind regressor.");
    }

    @Test
    void threadsChangeNothingBeyondRoundingAndRepeatToTheBit() {
        Random random = new Random(5);
        Trajectory data = Trajectory.of(gaussian(random, 60_000, 2, false));
        Function<Integer, Matrix> fit = threads -> Koopman.parse("delay(count=2) | polynomial", "edmd")
                .withExecution(Execution.standard().withThreads(threads))
                .fit(data)
                .a();
        assertClose(fit.apply(3), fit.apply(1), 1e-12);
        assertThat(fit.apply(3)).isEqualTo(fit.apply(3));
    }

    @Property(seed = "6", tries = 15)
    void mergedSummariesEqualOnePass(@ForAll long seed, @ForAll boolean complex) {
        Random random = new Random(seed);
        Trajectories data = runs(stableSystem(random, 2, 2, complex), random, 0.1, 30, 4, 11);
        Lifting lifting = Observables.parse("delay(count=1)").fit(DataProfile.of(data));
        PairColumns columns = PairColumns.of(lifting).withProducts();
        Function<DataSource, PairSummary> summarize =
                source -> DataPasses.of(source).summarize(lifting, columns, Execution.standard());
        PairSummary whole = summarize.apply(data);
        PairSummary merged = data.episodes().stream()
                .map(summarize)
                .map(part -> PairSummary.restore(part.save()))
                .reduce((a, b) -> a.merge(b, LinearAlgebra.standard()))
                .orElseThrow();
        Function<PairSummary, Matrix> products = summary ->
                summary.predictors().adjoint().times(summary.predictors().beside(summary.next()));
        assertClose(products.apply(merged), products.apply(whole), 1e-13);
        assertThat(merged.census()).isEqualTo(whole.census());
    }

    @Test
    void productsAreEachInputTimesEachFeature() {
        Matrix states = Matrix.ofComplex(2, 2, (k, i) -> new Complex(1 + i, k + 3));
        Trajectory pair = Trajectory.of(states).withInputs(Matrix.ofComplex(1, 2, (k, i) -> new Complex(2, i)));
        Lifting lifting = Lifting.identity(pair.schema().channels());
        Matrix row = DataPasses.of(pair)
                .summarize(lifting, PairColumns.of(lifting).withProducts(), Execution.standard())
                .predictors();
        Matrix expected =
                Matrix.wrap(1, 8, new double[] {1, 2, 2, 2, 2, 4, -1, 1}, new double[] {3, 3, 0, 1, 6, 6, 7, 8});
        assertClose(row.adjoint().times(row), expected.adjoint().times(expected), 1e-15);
    }

    @Test
    void aWeightCountsAsThatManyCopiesOfThePair() {
        Random random = new Random(7);
        Matrix x = gaussian(random, 6, 2, false);
        Matrix y = gaussian(random, 6, 2, false);
        int[] copies = {0, 0, 0, 1, 3, 3, 4, 5};
        assertClose(
                PLAIN.fit(SnapshotPairs.of(x, y).withWeights(3, 1, 0, 2, 1, 1)).a(),
                PLAIN.fit(SnapshotPairs.of(x.selectRows(copies), y.selectRows(copies)))
                        .a(),
                1e-13);
    }

    @Test
    void ridgeShrinksTheSlopeAndSparesTheOffset() {
        SnapshotPairs line = SnapshotPairs.of(Matrix.columnOf(-1, 0, 1), Matrix.columnOf(4.5, 5, 5.5));
        KoopmanModel model =
                Koopman.parse("identity", "edmd(ridge=2, offset=true)").fit(line);
        assertClose(model.a(), Matrix.of(new double[][] {{1.0 / (2 + 2), 5}, {0, 1}}), 1e-14);
        assertClose(Koopman.parse("identity", "dmd(rank=1, ridge=2)").fit(line).a(), Matrix.rowOf(0.25), 1e-14);
    }

    @Test
    void delaysRecoverAHiddenStateAndTheirRowsAreExact() {
        Random random = new Random(8);
        Trajectory full = run(stableSystem(random, 3, 1, false), random, 80, 0);
        Trajectory seen = Trajectory.of(full.states().columnRange(0, 1)).withInputs(full.inputs());
        KoopmanModel model = Koopman.parse("identity", "hdmdc(delays=2)").fit(seen.rowRange(0, 40));
        assertThat(model.dynamics().stacked().rowRange(1, 5).toArray()).isDeepEqualTo(new double[][] {
            {1, 0, 0, 0, 0, 0}, {0, 1, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 1}, {0, 0, 0, 1, 0, 0}
        });
        for (Rollout rollout : Rollout.values()) {
            assertClose(model.withRollout(rollout).simulate(seen).states(), seen.states(), 1e-9);
        }
        KoopmanModel scaled = Koopman.parse("delay(count=2, inputs=true) | standardize", "edmd(offset=true)")
                .fit(seen.rowRange(0, 40));
        assertClose(scaled.simulate(seen).states(), seen.states(), 1e-9);
    }

    @Property(seed = "9", tries = 8)
    void aWideFieldIsFittedInItsSubspace(
            @ForAll long seed, @ForAll boolean complex, @ForAll boolean ranked, @ForAll @IntRange(max = 1) int inputs) {
        Random random = new Random(seed);
        Dynamics system = stableSystem(random, 3, inputs, complex);
        Trajectory small = run(system, random, 12, 0);
        Trajectory field = Trajectory.of(small.states().times(gaussian(random, 3, 3000, complex)))
                .withInputs(small.inputs());
        KoopmanModel model = Koopman.parse(
                        "identity", !ranked ? "edmd" : inputs > 0 ? "dmdc(rank=4, outputRank=3)" : "dmd(rank=5)")
                .fit(field);
        assertThat(model.a().rows()).isEqualTo(3);
        assertHasEigenvalues(model, 1e-7, LinearAlgebra.standard().eigenvalues(system.a()));
        assertClose(model.simulate(field).states(), field.states(), 1e-9);
        assertThat(codes(model.warnings()))
                .isEqualTo(!ranked ? List.of("few-pairs") : inputs > 0 ? List.of() : List.of("rank-lowered"));
    }

    @Test
    void repeatedConstantAndZeroChannelsGiveAWorkingModelAndWarnings() {
        Matrix states = Matrix.of(20, 4, (k, i) -> i < 2 ? Math.pow(0.9, k) : i == 2 ? 7 : 0);
        Trajectory data = Trajectory.of(states).withStateNames("a", "again", "seven", "zero");
        for (String observables : List.of("identity", "standardize", "delay(count=2)")) {
            KoopmanModel model = Koopman.parse(observables, "edmd").fit(data);
            assertClose(model.simulate(data).states(), states, 1e-12);
            assertThat(model.warnings().toString()).contains("seven, zero", "again");
        }
    }

    @Test
    void aDictionaryWithoutTheStateIsReadOutByLeastSquares() {
        Observables mixed = new Observables() {
            @Override
            public Lifting fit(DataProfile data) {
                return AffineMap.of(data.channels(), List.of("sum", "difference"), Matrix.of(new double[][] {
                    {1, 1}, {1, -1}
                }));
            }

            @Override
            public Spec spec() {
                return Spec.named("mixed");
            }
        };
        Random random = new Random(10);
        Trajectories data = runs(stableSystem(random, 2, 1, false), random, 0, 20);
        Koopman recipe = Koopman.of(mixed, Edmd.create());
        Matrix inverse = Matrix.of(new double[][] {{0.5, 0.5}, {0.5, -0.5}});
        assertClose(recipe.fit(inBlocks(data, 7, false)).c(), inverse, 1e-13);
        assertClose(recipe.accumulator(data.schema()).add(data).model().c(), inverse, 1e-13);
    }

    @Test
    void theResidualCovarianceIsThatOfTheOneStepErrors() {
        Random random = new Random(11);
        Trajectory data = run(stableSystem(random, 2, 0, false), random, 50, 0.3);
        for (String regressor : List.of("edmd", "dmd(rank=2)")) {
            KoopmanModel model = Koopman.parse("identity", regressor).fit(data);
            Matrix z = Trajectories.from(model.lifting().lift(data))
                    .episodes()
                    .get(0)
                    .states();
            Matrix errors =
                    z.rowRange(1, 50).minus(z.rowRange(0, 49).times(model.a().transpose()));
            assertClose(
                    model.diagnostics().get("residual-covariance").values(),
                    errors.transpose().times(errors).times(1.0 / 49),
                    1e-12);
        }
    }

    @Test
    void badDataIsRefusedWithItsCauseAndPlace() {
        Trajectory short5 = slowMap(1, 1, 5);
        assertThatThrownBy(() -> Koopman.parse("delay(count=9)", "edmd").fit(short5))
                .hasMessageContainingAll("5 rows", "at least 11");
        assertThatThrownBy(() -> PLAIN.fit(Trajectories.of(new double[][][] {{{1}, {2}}, {{1}, {2}, {Double.NaN}}})))
                .hasMessageContaining("episode 2, row 3: x1 is NaN");
        assertThatThrownBy(() -> PLAIN.fit(short5.withWeights(1, -1, 1, 1, 1)))
                .hasMessageContainingAll("row 2", "negative");
        assertThatThrownBy(() -> PLAIN.fit(short5.withWeights(0, 0, 0, 0, 1))).hasMessageContaining("weight 0");
        assertThatThrownBy(() -> PLAIN.fit(short5.withTimes(0, 1, 2, 4, 5))).hasMessageContaining("uneven times");
        assertThatThrownBy(() -> Koopman.parse("identity", "hdmdc(delays=1)").fit(short5))
                .hasMessageContaining("needs inputs");
        assertThatThrownBy(() -> Koopman.parse("identity", "dmd").fit(short5.withInputs(new double[5][1])))
                .hasMessageContainingAll("cannot use inputs", "dmdc");
        assertThatThrownBy(() -> Koopman.parse("delay", "edmd").fit(SnapshotPairs.of(short5.states(), short5.states())))
                .hasMessageContaining("snapshot pairs have none");
        assertThatThrownBy(() -> Koopman.parse("polynomial(degree=400)", "edmd").fit(short5))
                .hasMessageContaining("the limit is 20000");
        assertThatThrownBy(() -> Koopman.parse("polynomial(degree=4)", "edmd").fit(slowMap(1e100, 1, 5)))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("polynomial(degree=4)", "row 1", "Infinity");
    }

    @Test
    void closingInnerPassesLeavesTheOuterSpoolReadable() {
        try (DataPasses outer = DataPasses.of(inBlocks(Trajectories.of(slowMap(1, 1, 9)), 4, false))) {
            DataSource spooled = outer.source().orElseThrow();
            assertThat(PLAIN.fit(spooled).a()).isEqualTo(PLAIN.fit(spooled).a());
        }
    }

    @Test
    void anInterruptEndsAFitAndStaysSet() {
        Trajectory data = Trajectory.of(gaussian(new Random(12), 100_000, 8, false));
        Progress interrupting = (stage, done, total) -> {
            if (done > 50_000) {
                Thread.currentThread().interrupt();
            }
        };
        assertThatThrownBy(() -> PLAIN.withExecution(
                                Execution.standard().withThreads(2).withProgress(interrupting))
                        .fit(data))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
