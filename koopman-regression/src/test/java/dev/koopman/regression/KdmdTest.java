package dev.koopman.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Accumulator;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Backend;
import dev.koopman.api.matrix.BackendProvider;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Spectrum;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KdmdTest {
    private static final Observables IDENTITY = Observables.parse("identity");
    private static final double[][] STATES = uniform(60, 2, 1);
    private static final SnapshotPairs PAIRS = SnapshotPairs.of(STATES, advance(STATES));

    @Test
    void aPolynomialKernelGivesThePolynomialDictionarysEigenvalues() {
        KoopmanModel dictionary = Koopman.parse("polynomial(degree=3)", "edmd").fit(PAIRS);

        assertSameEigenvalues(fit(Kdmd.ofKernel(Kernel.polynomial().withDegree(3)), PAIRS), dictionary);
        assertSameEigenvalues(
                fit(Kdmd.ofKernel(Kernel.polynomial().withDegree(3)).withLandmarks(25), PAIRS), dictionary);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", landmarks=20"})
    void theRegressorsLengthScaleReplacesTheKernels(String rest) {
        assertThat(Samples.fit("kdmd(kernel=matern(lengthScale=9), lengthScale=2" + rest + ")", PAIRS)
                        .a())
                .isEqualTo(Samples.fit("kdmd(kernel=matern(lengthScale=2)" + rest + ")", PAIRS)
                        .a());
        assertThatThrownBy(() -> Kdmd.ofKernel(Kernel.linear()).withLengthScale(2))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("lengthScale");
    }

    @Test
    void theLandmarksAreFactorisedByTheChosenBackend() {
        Backend portable = Registry.current().create(BackendProvider.class, Spec.named("ejml"));
        List<Integer> factorised = new ArrayList<>();
        InvocationHandler recorder = (proxy, method, arguments) -> {
            if (method.getName().equals("hermitianEigen")) {
                factorised.add(((Matrix) arguments[0]).rows());
            }
            return method.invoke(portable, arguments);
        };
        Backend chosen =
                (Backend) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Backend.class}, recorder);
        Koopman.parse("standardize", "kdmd(landmarks=17)")
                .withExecution(Execution.standard().withLinearAlgebra(LinearAlgebra.of(chosen)))
                .fit(PAIRS);
        assertThat(factorised).containsExactly(17);
    }

    @Test
    void eigenfunctionsAndPredictionsHoldAtNewStates() {
        KoopmanModel model = fit(Kdmd.ofKernel(Kernel.polynomial().withDegree(2)), PAIRS);
        double[] start = {0.31, -0.77};
        double[] next = step(start);
        Spectrum spectrum = model.spectrum();
        int mode = IntStream.range(0, spectrum.size())
                .filter(j -> Math.abs(spectrum.eigenvalues().get(j).abs() - 0.5) < 1e-9)
                .findFirst()
                .orElseThrow();

        assertThat(spectrum.eigenfunctions(next).get(mode).abs()
                        / spectrum.eigenfunctions(start).get(mode).abs())
                .isCloseTo(0.5, within(1e-9));
        assertThat(model.simulate(start, 2).state(2)).containsExactly(step(next), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kdmd",
                "kdmd(landmarks=40)",
                "kdmd(kernel=matern(nu=2.5))",
                "kdmd(kernel=gaussian(lengthScale=3), rank=20)"
            })
    void smoothKernelsPredictAndAreSavedWhole(String spec) {
        KoopmanModel model = fit(new Kdmd.Provider().create((Spec.Call) Spec.parse(spec)), PAIRS);
        double[] start = {0.1, -0.4};

        assertThat(model.predict(start)).containsExactly(step(start), within(3e-3));
        assertThat(KoopmanModel.restore(model.save()).predict(start)).containsExactly(model.predict(start));
    }

    @Test
    void landmarksAtEveryRowGiveTheExactModel() {
        Kdmd exact =
                Kdmd.ofKernel(Kernel.matern().withLengthScale(2).withNu(1.5)).withRank(8);
        KoopmanModel expected = fit(exact, PAIRS);
        KoopmanModel actual = fit(exact.withLandmarks(500), PAIRS);

        assertSameEigenvalues(actual, expected);
        assertThat(actual.predict(new double[] {0.2, 0.3}))
                .containsExactly(expected.predict(new double[] {0.2, 0.3}), within(1e-8));
    }

    @Test
    void noPairSpansTwoEpisodes() {
        double[][][] runs = Arrays.stream(uniform(20, 2, 2))
                .map(x -> new double[][] {x, step(x), step(step(x))})
                .toArray(double[][][]::new);

        assertSameEigenvalues(
                fit(Kdmd.ofKernel(Kernel.polynomial().withDegree(2)), Trajectories.of(runs)),
                Koopman.parse("polynomial(degree=2)", "edmd").fit(Trajectories.of(runs)));
    }

    @Test
    void aWeightCountsAPairThatManyTimes() {
        double[] weights =
                IntStream.range(0, STATES.length).mapToDouble(row -> row % 3).toArray();
        double[][] repeated = IntStream.range(0, STATES.length)
                .boxed()
                .flatMap(row -> Collections.nCopies(row % 3, STATES[row]).stream())
                .toArray(double[][]::new);
        Kdmd kdmd = Kdmd.ofKernel(Kernel.gaussian().withLengthScale(1.5)).withRank(7);
        KoopmanModel expected = fit(kdmd, SnapshotPairs.of(repeated, advance(repeated)));
        KoopmanModel actual = fit(kdmd, PAIRS.withWeights(weights));

        assertSameEigenvalues(actual, expected);
        assertThat(actual.predict(new double[] {0.2, 0.3}))
                .containsExactly(expected.predict(new double[] {0.2, 0.3}), within(1e-8));
    }

    @Test
    void inputsEnterThroughB() {
        double[][] inputs = uniform(STATES.length, 1, 3);
        double[][] next = advance(STATES);
        IntStream.range(0, next.length).forEach(row -> next[row][1] += 2 * inputs[row][0]);
        SnapshotPairs driven = SnapshotPairs.of(STATES, next).withInputs(inputs);
        double[] start = {0.3, 0.4};
        double[] expected = {step(start)[0], step(start)[1] + 1};

        for (Kdmd kdmd : List.of(
                Kdmd.ofKernel(Kernel.polynomial().withDegree(2)),
                Kdmd.ofKernel(Kernel.polynomial().withDegree(2)).withLandmarks(20))) {
            assertThat(fit(kdmd, driven).predict(start, 0.5)).containsExactly(expected, within(1e-9));
        }
    }

    @Test
    void aRankAboveTheKernelsIsLoweredWithAWarning() {
        KoopmanModel model = fit(Kdmd.ofKernel(Kernel.linear()).withRank(5), PAIRS);

        assertSameEigenvalues(model, Koopman.parse("identity", "edmd").fit(PAIRS));
        assertThat(model.warnings())
                .anyMatch(warning -> warning.code().equals("rank-lowered")
                        && warning.message().endsWith("to 2"));
    }

    @Test
    void tooManyPairsAreRefusedUnlessThereAreLandmarks() {
        double[][] states = uniform(10_001, 2, 4);
        SnapshotPairs many = SnapshotPairs.of(states, advance(states));

        assertThatThrownBy(() -> fit(Kdmd.create(), many))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("landmarks=");
        assertThat(fit(Kdmd.create().withLandmarks(20), many).predict(STATES[0]))
                .containsExactly(step(STATES[0]), within(0.01));
    }

    @Test
    void withLandmarksItAccumulates() {
        Koopman recipe = Koopman.of(IDENTITY, Kdmd.create().withLandmarks(20).withRank(6));
        double[][] first = Arrays.copyOfRange(STATES, 0, 25);
        double[][] rest = Arrays.copyOfRange(STATES, 25, STATES.length);
        Accumulator accumulator = recipe.accumulator(PAIRS)
                .add(SnapshotPairs.of(first, advance(first)))
                .add(SnapshotPairs.of(rest, advance(rest)));

        assertSameEigenvalues(accumulator.model(), recipe.fit(PAIRS));
    }

    @Test
    void aUsersKernelFitsAndCannotBeSaved() {
        Kdmd own = Kdmd.ofKernel(Kernel.ofFunction("quadratic", (x, y) -> Math.pow(1 + x[0] * y[0] + x[1] * y[1], 2)));

        for (Kdmd kdmd : List.of(own, own.withLandmarks(20))) {
            KoopmanModel model = fit(kdmd, PAIRS);
            assertSameEigenvalues(model, fit(Kdmd.ofKernel(Kernel.polynomial().withDegree(2)), PAIRS));
            assertThatThrownBy(model::save)
                    .isInstanceOf(ModelFileException.class)
                    .hasMessageContainingAll("\"quadratic\"", "expressions", "plugin");
        }
        assertThat(own).isNotEqualTo(Kdmd.ofKernel(Kernel.ofFunction("quadratic", (x, y) -> 1)));
    }

    @Test
    void aFunctionThatIsNoKernelIsRefused() {
        assertThatThrownBy(() -> fit(Kdmd.ofKernel(Kernel.ofFunction("skew", (x, y) -> x[0] * y[1])), PAIRS))
                .hasMessageContaining("symmetric");
        assertThatThrownBy(() -> fit(Kdmd.ofKernel(Kernel.ofFunction("hole", (x, y) -> Double.NaN)), PAIRS))
                .hasMessageContaining("not finite");
        assertThatThrownBy(() -> fit(Kdmd.ofKernel(Kernel.ofFunction("zero", (x, y) -> 0)), PAIRS))
                .hasMessageContaining("zero or negative");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            kdmd(kernel=cosine);             gaussian(lengthScale=)
            kdmd(kernel=matern(nu=2));       0.5, 1.5 and 2.5
            kdmd(kernel=linear(degree=2));   no parameter "degree"
            kdmd(kernel=lambda(name=mine));  Kernel.ofFunction
            """)
    void aWrongKernelSpecIsExplained(String spec, String message) {
        assertThatThrownBy(() -> new Kdmd.Provider().create((Spec.Call) Spec.parse(spec)))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aRecipePrintsAsTheSpecThatParsesBackToIt() {
        Kdmd kdmd = Kdmd.ofKernel(Kernel.matern().withLengthScale(0.5).withNu(2.5))
                .withLandmarks(30)
                .withRank(4)
                .withSeed(2);

        assertThat(new Kdmd.Provider().create((Spec.Call) Spec.parse(kdmd.toString())))
                .isEqualTo(kdmd)
                .isInstanceOf(SummaryRegressor.class);
    }

    private static KoopmanModel fit(Regressor regressor, DataSource data) {
        return Koopman.of(IDENTITY, regressor).fit(data);
    }

    /** A kernel matrix squares the features' condition number, so about half of the digits remain. */
    private static void assertSameEigenvalues(KoopmanModel actual, KoopmanModel expected) {
        List<Complex> values = actual.spectrum().eigenvalues();
        assertThat(values).hasSameSizeAs(expected.spectrum().eigenvalues());
        for (Complex value : expected.spectrum().eigenvalues()) {
            assertThat(values).anyMatch(found -> found.minus(value).abs() < 1e-8);
        }
    }

    /** A map under which x1, x2 and x1² evolve linearly, with the eigenvalues 0.9, 0.5 and 0.81. */
    private static double[] step(double[] x) {
        return new double[] {0.9 * x[0], 0.5 * x[1] + 0.3 * x[0] * x[0]};
    }

    private static double[][] advance(double[][] states) {
        return Arrays.stream(states).map(KdmdTest::step).toArray(double[][]::new);
    }

    private static double[][] uniform(int rows, int columns, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Matrix.of(rows, columns, (i, j) -> random.nextDouble(-1, 1)).toArray();
    }
}
