package dev.koopman.regression;

import static dev.koopman.regression.Samples.assertClose;
import static dev.koopman.regression.Samples.assertEigenvalues;
import static dev.koopman.regression.Samples.codes;
import static dev.koopman.regression.Samples.fit;
import static dev.koopman.regression.Samples.gaussian;
import static dev.koopman.regression.Samples.rotation;
import static dev.koopman.regression.Samples.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuredTest {
    private static final int SIZE = 5;

    /** Returns the orthogonal projection of a matrix on a linear structure. */
    private static Matrix project(String structure, Matrix m) {
        return MatrixOperations.of(SIZE, SIZE, m.isComplex(), (i, j) -> switch (structure) {
            case "symmetric" -> m.entry(i, j).plus(m.entry(j, i).conjugate()).times(0.5);
            case "skew-symmetric" ->
                m.entry(i, j).minus(m.entry(j, i).conjugate()).times(0.5);
            case "circulant" ->
                IntStream.range(0, SIZE)
                        .mapToObj(k -> m.entry((i + k) % SIZE, (j + k) % SIZE).times(1.0 / SIZE))
                        .reduce(Complex.ZERO, Complex::plus);
            case "banded" -> Math.abs(i - j) <= 1 ? m.entry(i, j) : Complex.ZERO;
            case "banded, bandwidth=2" -> Math.abs(i - j) <= 2 ? m.entry(i, j) : Complex.ZERO;
            case "triangular" -> i <= j ? m.entry(i, j) : Complex.ZERO;
            default -> i >= j ? m.entry(i, j) : Complex.ZERO;
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "symmetric",
                "skew-symmetric",
                "circulant",
                "banded",
                "banded, bandwidth=2",
                "triangular",
                "triangular, lower=true"
            })
    void theOperatorHasItsStructureAndNoGradientWithinIt(String structure) {
        for (int variant = 0; variant < 4; variant++) {
            boolean complex = variant % 2 == 1;
            double ridge = variant == 1 ? 2 : 0;
            // The later variants repeat a channel.
            int[] channels = {0, 1, 2, 3, variant < 2 ? 4 : 1};
            Matrix x = gaussian(30, SIZE, 1, complex).selectColumns(channels);
            Matrix y = gaussian(30, SIZE, 2, complex);
            Matrix a = fit("pidmd(structure=" + structure + ", ridge=" + ridge + ")", SnapshotPairs.of(x, y))
                    .a();
            Matrix gradient = a.times(x.transpose())
                    .minus(y.transpose())
                    .times(x.conjugate())
                    .plus(a.times(ridge));
            assertThat(a.isComplex()).isEqualTo(complex);
            assertClose(project(structure, a), a, 1e-13);
            assertThat(project(structure, gradient).norm()).isLessThan(1e-11);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", rank=3"})
    void aUnitarySystemWithInputsAndAnOffsetIsRecovered(String rank) {
        Matrix a = LinearAlgebra.standard().qr(gaussian(3, 3, 1, true)).q();
        Matrix inputs = gaussian(40, 1, 2);
        Matrix x = run(a, gaussian(3, 2, 3), gaussian(3, 1, 4), inputs.beside(Matrix.of(40, 1, (i, j) -> 1)));
        Trajectory data = Trajectory.of(x).withInputs(inputs);
        assertClose(
                fit("pidmd(structure=unitary, offset=true" + rank + ")", data)
                        .simulate(data)
                        .states(),
                x,
                1e-11);
    }

    @Test
    void theUnitaryFitIsThePolarFactorOfTheCrossProducts() {
        Matrix x = gaussian(30, 3, 1);
        Matrix y = gaussian(30, 3, 2);
        Matrix a = fit("pidmd(structure=unitary)", SnapshotPairs.of(x, y)).a();
        Matrix rest = a.transpose().times(y.transpose().times(x));
        assertClose(a.transpose().times(a), Matrix.identity(3), 1e-13);
        assertClose(rest, rest.transpose(), 1e-13);
        assertThat(LinearAlgebra.standard().hermitianEigen(rest, 3).values()[2]).isPositive();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theMeasurePreservingOperatorKeepsTheGramMatrixInAnyUnits(boolean complex) {
        Matrix x = gaussian(40, 3, 1, complex).times(gaussian(3, 3, 2, complex));
        Matrix y = gaussian(40, 3, 3, complex);
        Matrix a = fit("mpedmd", SnapshotPairs.of(x, y)).a();
        Matrix gram = x.transpose().times(x.conjugate());
        assertClose(a.times(gram).times(a.adjoint()), gram, 1e-12);
        KoopmanModel rescaled =
                fit("mpedmd", SnapshotPairs.of(x.scaleColumns(1e-9, 1, 1e9), y.scaleColumns(1e-9, 1, 1e9)));
        assertEigenvalues(rescaled.spectrum().eigenvalues(), a, 1e-11);
    }

    @Test
    void theMeasurePreservingFitFindsARotationBehindADependentDictionary() {
        // Whole periods make the sample measure invariant. On the circle, 1 = x1² + x2².
        Trajectory data = Trajectory.of(run(rotation(1, 2 * Math.PI / 20), Matrix.columnOf(1, 0), 41));
        KoopmanModel model = fit("polynomial(degree=2)", "mpedmd", data);
        assertThat(codes(model)).containsExactly("rank-deficient");
        assertThat(model.spectrum().eigenvalues()).hasSize(5).allMatch(value -> Math.abs(value.abs() - 1) < 1e-12);
        assertClose(model.simulate(data).states(), data.states(), 1e-11);
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "standardize | polynomial(degree=1)"})
    void aDiscreteBilinearSystemIsRecovered(String observables) {
        Dynamics truth = Dynamics.discrete(rotation(0.7, 1), gaussian(2, 2, 1))
                .withBilinear(
                        List.of(gaussian(2, 2, 2).times(0.1), gaussian(2, 2, 3).times(0.1)));
        KoopmanModel system = KoopmanModel.of(truth, 1);
        KoopmanModel model = fit(
                observables,
                "bilinear",
                system.simulate(new double[] {1, 0}, gaussian(50, 2, 4).toArray()));
        double[] x = {0.3, -2};
        Matrix expected = truth.stacked().times(Matrix.columnOf(0.3, -2, 5, 7, 1.5, -10, 2.1, -14));
        assertThat(model.predict(x, 5, 7)).containsExactly(expected.column(0), within(1e-11));
        assertThat(model.warnings()).isEmpty();
        assertThat(KoopmanModel.restore(model.save()).predict(x, 5, 7)).isEqualTo(model.predict(x, 5, 7));
    }
}
