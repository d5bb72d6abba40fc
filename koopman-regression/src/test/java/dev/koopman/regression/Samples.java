package dev.koopman.regression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Data with known dynamics, and the comparisons that the tests share. */
public final class Samples {
    private Samples() {}

    static KoopmanModel fit(String regressor, DataSource data) {
        return fit("identity", regressor, data);
    }

    static KoopmanModel fit(String observables, String regressor, DataSource data) {
        return Koopman.parse(observables, regressor).fit(data);
    }

    public static Matrix gaussian(int rows, int columns, long seed) {
        Random random = new Random(seed);
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    static Matrix gaussian(int rows, int columns, long seed, boolean complex) {
        Matrix real = gaussian(rows, columns, seed);
        return complex ? Matrix.ofComplex(real, gaussian(rows, columns, seed + 1000)) : real;
    }

    static Matrix rotation(double modulus, double angle) {
        return Matrix.of(new double[][] {{Math.cos(angle), -Math.sin(angle)}, {Math.sin(angle), Math.cos(angle)}})
                .times(modulus);
    }

    /** Returns the rows of x′ = A x. */
    static Matrix run(Matrix a, Matrix start, int rows) {
        return run(a, Matrix.zeros(a.rows(), 0), start, Matrix.zeros(rows, 0));
    }

    /** Returns the rows of x′ = A x + B u, one for each row of inputs. */
    static Matrix run(Matrix a, Matrix b, Matrix start, Matrix inputs) {
        List<Matrix> states = new ArrayList<>(List.of(start));
        for (int k = 0; k + 1 < inputs.rows(); k++) {
            states.add(a.times(states.get(k))
                    .plus(b.times(inputs.rowRange(k, k + 1).transpose())));
        }
        return MatrixOperations.of(
                inputs.rows(), a.rows(), a.isComplex(), (i, j) -> states.get(i).entry(j, 0));
    }

    /** Returns two damped tones, of 3.2 and 6.5 radians a second, at steps of 0.01 s. */
    static Matrix ringDown(int rows) {
        return Matrix.of(
                rows,
                1,
                (i, j) -> 2 * Math.exp(-0.0025 * i) * Math.cos(0.032 * i) + Math.exp(-0.005 * i) * Math.cos(0.065 * i));
    }

    static Matrix noisy(Matrix clean, double deviation, long seed) {
        return clean.plus(
                gaussian(clean.rows(), clean.columns(), seed, clean.isComplex()).times(deviation));
    }

    /** Returns the leading continuous eigenvalue. */
    static Complex rate(KoopmanModel model) {
        return model.spectrum().continuousEigenvalues().get(0);
    }

    static List<String> codes(KoopmanModel model) {
        return model.warnings().stream().map(Warning::code).toList();
    }

    public static void assertClose(Matrix found, Matrix expected, double tolerance) {
        assertThat(found.minus(expected).norm())
                .as("%s against %s", found, expected)
                .isLessThanOrEqualTo(tolerance * Math.max(1, expected.norm()));
    }

    /** Asserts that these are the eigenvalues of a matrix, which must be distinct. */
    static void assertEigenvalues(List<Complex> found, Matrix of, double tolerance) {
        List<Complex> expected = LinearAlgebra.standard().eigenvalues(of);
        assertThat(found).hasSameSizeAs(expected);
        for (Complex value : expected) {
            assertThat(found)
                    .as("near %s", value)
                    .anyMatch(each -> each.minus(value).abs() <= tolerance);
        }
    }
}
