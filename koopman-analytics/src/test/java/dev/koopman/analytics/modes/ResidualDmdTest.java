package dev.koopman.analytics.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.Examples;
import dev.koopman.api.Koopman;
import dev.koopman.api.analysis.ModeSelector;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Table;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResidualDmdTest {
    private static final int HARMONICS = 2;
    private static final int HERMITE = 5;

    @Test
    void thePendulumsSquaredResidualsAreOneLessTheSquaredModulus() {
        // The grid is periodic in the angle, and the Hermite functions have decayed at its edges in the speed.
        int angles = 40;
        int speeds = 81;
        double[][] states = IntStream.range(0, angles * speeds)
                .mapToObj(k ->
                        new double[] {2 * Math.PI * (k % angles) / angles, -10 + 0.25 * Math.floorDiv(k, angles)})
                .toArray(double[][]::new);
        double[] trapezoid = Arrays.stream(states)
                .mapToDouble(x -> Math.abs(x[1]) == 10 ? 0.5 : 1)
                .toArray();
        SnapshotPairs data = SnapshotPairs.of(
                        states,
                        Arrays.stream(states).map(ResidualDmdTest::swing).toArray(double[][]::new))
                .withWeights(trapezoid);
        KoopmanModel model =
                Koopman.of(new FourierHermite(), Regressor.parse("edmd")).fit(data);

        double[] residuals = ResidualDmd.of(model, data).residuals();

        assertThat(Arrays.stream(residuals).map(residual -> residual * residual).toArray())
                .hasSize(25)
                .containsExactly(
                        model.spectrum().eigenvalues().stream()
                                .mapToDouble(value -> 1 - value.abs() * value.abs())
                                .toArray(),
                        within(1e-6));
        assertThat(Arrays.stream(residuals).max().orElseThrow()).isGreaterThan(0.3);
    }

    @ParameterizedTest
    @MethodSource("dev.koopman.analytics.Examples#everyKind")
    void residualsVanishOnAnInvariantSubspace(Examples.Exact exact) {
        ResidualDmd analysis = ResidualDmd.of(exact.model(), Examples.once(exact.data()));
        Table table = analysis.table();

        assertThat(table.column("residual")[0]).isLessThan(1e-10);
        double[] residuals = analysis.residuals();
        assertThat(IntStream.range(0, residuals.length).filter(j -> residuals[j] > (exact.isSmeared(j) ? 1e-6 : 1e-10)))
                .isEmpty();
        assertThat(analysis.pseudospectrum(new Complex(table.column("real")[0], table.column("imaginary")[0])))
                .isLessThan(1e-7);
        assertThat(Pruning.ofMethod(ResidualSelector.ofTolerance(1e-6))
                        .run(exact.model(), exact.data())
                        .score(exact.data())
                        .nrmse())
                .isLessThan(1e-8);
    }

    @Test
    void weightsAreThoseOfTheSums() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(0.5)), 1);
        SnapshotPairs data =
                SnapshotPairs.of(Matrix.columnOf(2, 4), Matrix.columnOf(2, 0)).withWeights(3, 1);

        assertThat(ResidualDmd.of(model, data).residuals()[0])
                .isCloseTo(Math.sqrt((3.0 + 4) / (12 + 16)), within(1e-15));
    }

    @Test
    void theFilterKeepsTheSlowManifoldsTrueEigenpairs() {
        KoopmanModel model = Koopman.parse("polynomial(degree=2)", "edmd").fit(Examples.slowManifold(1));

        KoopmanModel filtered =
                Pruning.ofMethod(ModeSelector.parse("residual(tolerance=1e-8)")).run(model, Examples.slowManifold(2));

        assertThat(filtered.spectrum().growthRates()).containsExactly(new double[] {0, -0.05, -0.1, -1}, within(1e-8));
        assertThat(filtered.score(Examples.slowManifold(3)).nrmse()).isLessThan(1e-8);
        assertThat(filtered.diagnostics().get("pruning-residuals").column("kept"))
                .hasSize(6);
    }

    @Test
    void aFilterThatKeepsNothingNamesTheLeastResidual() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(0.5)), 1);

        assertThatThrownBy(() ->
                        Pruning.ofMethod(ResidualSelector.create()).run(model, Trajectory.of(Matrix.columnOf(1, 1))))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("the least is 0.5");
    }

    @Test
    void thePseudospectrumOfARotationIsTheDistanceToItsEigenvalues() {
        Table grid = rotation(1).pseudospectrum(new Complex(-1, -1.2), new Complex(1.5, 1.2), 4, 5);

        for (int k = 0; k < 20; k++) {
            Complex point = new Complex(grid.column("real")[k], Math.abs(grid.column("imaginary")[k]));
            assertThat(grid.column("residual")[k])
                    .isCloseTo(point.minus(Complex.polar(1, 1)).abs(), within(1e-12));
        }
        assertThat(grid.values().row(19)).startsWith(1.5, 1.2);
    }

    @Test
    void thePseudospectrumSeesWhatLeavesTheDictionary() {
        // Doubling the angle takes exp(iθ) to a function orthogonal to it, so the residual is √(1 + |λ|²).
        SnapshotPairs data = SnapshotPairs.of(
                Matrix.ofComplex(16, 1, (k, j) -> Complex.polar(1, Math.PI * k / 8)),
                Matrix.ofComplex(16, 1, (k, j) -> Complex.polar(1, Math.PI * k / 4)));
        ResidualDmd analysis = ResidualDmd.of(Koopman.parse("identity", "edmd").fit(data), data);

        assertThat(analysis.pseudospectrum(new Complex(0.3, 0.4))).isCloseTo(Math.sqrt(1.25), within(1e-12));
        assertThat(analysis.spectralMeasure("x1", 20).density(0.7)).isCloseTo(1 / (2 * Math.PI), within(1e-12));
    }

    @Test
    void aRotationsMeasureIsFejersKernelAtItsAngle() {
        SnapshotPairs data = SnapshotPairs.of(
                Matrix.ofComplex(8, 1, (k, j) -> Complex.polar(2, k)),
                Matrix.ofComplex(8, 1, (k, j) -> Complex.polar(2, k + 0.5)));
        SpectralMeasure measure = ResidualDmd.of(
                        Koopman.parse("identity", "edmd").fit(data), data)
                .spectralMeasure("x1", 30);

        double kernel = Math.pow(Math.sin(30 * 0.1) / Math.sin(0.1), 2) / (2 * Math.PI * 30);
        assertThat(measure.density(0.7)).isCloseTo(4 * kernel, within(1e-12));
        assertThat(Arrays.stream(measure.table(64).column("density")).sum() * 2 * Math.PI / 64)
                .isCloseTo(4, within(1e-12));
        assertThat(measure.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void aContinuousSpectrumConvergesAtTheFiltersOrder(int order) {
        // A shift of orthonormal features: g = z1 + z2 has the density (1 + cos θ) / π.
        Matrix unit = Matrix.identity(3).times(Math.sqrt(3));
        SnapshotPairs data = SnapshotPairs.of(unit.columnRange(0, 2), unit.columnRange(1, 3));
        ResidualDmd analysis = ResidualDmd.of(Koopman.parse("identity", "edmd").fit(data), data);
        IntToDoubleFunction error = lags -> analysis.spectralMeasure(Matrix.columnOf(1, 1), lags)
                        .withOrder(order)
                        .density(1)
                - (1 + Math.cos(1)) / Math.PI;

        assertThat(Math.log(error.applyAsDouble(100) / error.applyAsDouble(200)) / Math.log(2))
                .isCloseTo(order, within(0.05));
    }

    @Test
    void aDecayingSystemIsNotTakenForMeasurePreserving() {
        assertThat(Examples.codes(rotation(0.8).spectralMeasure("x1", 10).warnings()))
                .containsExactly("measure-not-preserved");
    }

    @Test
    void badArgumentsAreRefused() {
        ResidualDmd analysis = rotation(1);

        assertThatThrownBy(() -> analysis.spectralMeasure("x3", 10)).hasMessageContaining("x1, x2");
        assertThatThrownBy(() -> analysis.spectralMeasure("x1", 0)).isInstanceOf(SpecException.class);
        assertThatThrownBy(() -> analysis.spectralMeasure(Matrix.columnOf(1), 5))
                .hasMessageContaining("2 coefficients");
        assertThatThrownBy(() -> analysis.pseudospectrum(Complex.ONE, Complex.ZERO, 5, 5))
                .hasMessageContaining("corner");
    }

    private static ResidualDmd rotation(double radius) {
        SnapshotPairs data = SnapshotPairs.of(
                Matrix.of(8, 2, (k, j) -> Math.cos(Math.PI * k / 4 - j * Math.PI / 2)),
                Matrix.of(8, 2, (k, j) -> radius * Math.cos(Math.PI * k / 4 + 1 - j * Math.PI / 2)));
        return ResidualDmd.of(Koopman.parse("identity", "edmd").fit(data), data);
    }

    /** Half a second of x″ = −sin x by leapfrog steps, which preserve area as the flow does. */
    private static double[] swing(double[] start) {
        double step = 0.05;
        double angle = start[0];
        double speed = start[1];
        for (int k = 0; k < 10; k++) {
            speed -= step / 2 * Math.sin(angle);
            angle += step * speed;
            speed -= step / 2 * Math.sin(angle);
        }
        return new double[] {angle, speed};
    }

    /** Products of 1, cos kθ and sin kθ with the first Hermite functions of the speed. */
    private static final class FourierHermite implements Observables {
        @Override
        public Spec spec() {
            return Spec.parse("fourier-hermite");
        }

        @Override
        public Lifting fit(DataProfile data) {
            List<Feature> features = Channels.numbered("f", (2 * HARMONICS + 1) * HERMITE).stream()
                    .map(Feature::computed)
                    .toList();
            return Lifting.of(this, data.channels(), features, (x, z) -> {
                double before = 0;
                double hermite = Math.exp(-x[1] * x[1] / 2);
                int at = 0;
                for (int n = 0; n < HERMITE; n++) {
                    for (int k = -HARMONICS; k <= HARMONICS; k++) {
                        z[at++] = hermite * (k < 0 ? Math.sin(k * x[0]) : Math.cos(k * x[0]));
                    }
                    double after = Math.sqrt(2.0 / (n + 1)) * x[1] * hermite - Math.sqrt(n / (n + 1.0)) * before;
                    before = hermite;
                    hermite = after;
                }
            });
        }
    }
}
