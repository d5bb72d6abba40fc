package dev.koopman.testkit;

import static dev.koopman.testkit.matrix.Matrices.assertClose;
import static dev.koopman.testkit.matrix.Matrices.diagonal;
import static dev.koopman.testkit.matrix.Matrices.product;
import static dev.koopman.testkit.matrix.Matrices.unitary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The matrix exponential and logarithm. */
interface FunctionContract extends UnderTest {
    @ParameterizedTest
    @CsvSource({"0,0,1", "-0.3,1e-3,1", "0.5,2,1", "-30,3,1", "0,3.1,1", "0.1,1,1e12"})
    default void aSpiralAndItsGeneratorMatchInAnyUnits(double growth, double angle, double unit) {
        Matrix generator = Matrix.of(new double[][] {{growth, -angle}, {angle, growth}});
        Complex z = new Complex(growth, angle).exp();
        Matrix spiral = Matrix.of(new double[][] {{z.real(), -z.imag()}, {z.imag(), z.real()}});
        Matrix exp = algebra().exp(inUnit(generator, unit));
        Matrix log = algebra().log(inUnit(spiral, unit));
        assertClose(inUnit(exp, 1 / unit), spiral);
        assertClose(inUnit(log, 1 / unit), generator);
        assertThat(exp.isComplex() || log.isComplex()).isFalse();
    }

    @Test
    default void aJordanBlockHasTheDerivativesAboveItsDiagonal() {
        Matrix jordan = Matrix.of(new double[][] {{4, 1, 0}, {0, 4, 1}, {0, 0, 4}});
        double ln = Math.log(4);
        assertClose(
                algebra().exp(jordan),
                Matrix.of(new double[][] {{1, 1, 0.5}, {0, 1, 1}, {0, 0, 1}}).times(Math.exp(4)));
        assertClose(algebra().log(jordan), Matrix.of(new double[][] {{ln, 0.25, -1.0 / 32}, {0, ln, 0.25}, {0, 0, ln}
        }));
    }

    @Test
    default void aLargeInputMatrixDoesNotSpoilTheExponentialOfTheStates() {
        Matrix exp = algebra().exp(Matrix.of(new double[][] {{-1, 1e12}, {0, 0}}));
        assertClose(inUnit(exp, 1e-12), Matrix.of(new double[][] {{Math.exp(-1), 1 - Math.exp(-1)}, {0, 1}}));
    }

    @Test
    default void aComplexMatrixTakesTheFunctionsOfItsEigenvalues() {
        List<Complex> values = List.of(new Complex(0.5, 3), new Complex(-2, -1), Complex.ZERO, new Complex(1, 0.1));
        Matrix q = unitary(4, true, 1);
        Matrix a = product(q, diagonal(values), q.adjoint());
        Matrix exp = product(q, diagonal(values.stream().map(Complex::exp).toList()), q.adjoint());
        assertClose(algebra().exp(a), exp);
        assertClose(algebra().log(exp), a);
    }

    @Test
    default void theLogarithmOfAStiffSystemKeepsItsFastAndSlowRates() {
        Matrix log = algebra().log(Matrix.diagonal(Math.exp(-60), Math.exp(-0.01)));
        assertClose(log, Matrix.diagonal(-60, -0.01));
    }

    @Test
    default void anEigenvalueWithoutALogarithmIsNamed() {
        assertThatThrownBy(() -> algebra().log(Matrix.of(new double[][] {{1, 1.5}, {1.5, 1}})))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("-0.5 lies on the negative real axis");
        assertThatThrownBy(() -> algebra().log(Matrix.of(new double[][] {{1, 2}, {2, 4}})))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("is zero");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    default void aJordanBlockOnTheNegativeAxisIsRefusedInAnyBasis(int seed) {
        Matrix q = unitary(2, false, seed);
        Matrix a = product(q, Matrix.of(new double[][] {{-1, 1}, {0, -1}}), q.adjoint());
        assertThatThrownBy(() -> algebra().log(a)).isInstanceOf(NumericalException.class);
    }

    @Test
    default void anExponentialThatOverflowsIsRefused() {
        assertThatThrownBy(() -> algebra().exp(Matrix.diagonal(1000, 1)))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("overflows");
    }

    @Test
    default void functionsOfAnEmptyMatrixAreEmpty() {
        assertThat(algebra().exp(Matrix.zeros(0, 0)).shape()).isEqualTo("0 × 0");
        assertThat(algebra().log(Matrix.zeros(0, 0)).shape()).isEqualTo("0 × 0");
    }

    private static Matrix inUnit(Matrix a, double unit) {
        return a.scaleRows(unit, 1).scaleColumns(1 / unit, 1);
    }
}
