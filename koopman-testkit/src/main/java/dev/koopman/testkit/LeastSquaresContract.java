package dev.koopman.testkit;

import static dev.koopman.testkit.matrix.Matrices.assertClose;
import static dev.koopman.testkit.matrix.Matrices.graded;
import static dev.koopman.testkit.matrix.Matrices.product;
import static dev.koopman.testkit.matrix.Matrices.random;
import static dev.koopman.testkit.matrix.Matrices.unitary;
import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Least squares of full and of deficient rank. */
interface LeastSquaresContract extends UnderTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void aResidualOutsideTheColumnsChangesNothingInAnyUnits(boolean complex) {
        Matrix q = unitary(30, complex, 1);
        Matrix x = product(q.columnRange(0, 12), random(12, 5, complex, 2));
        Matrix g = random(5, 2, complex, 3);
        Matrix y = product(x, g).plus(q.columnRange(12, 14));
        double[] units = graded(5, -150, 150);
        LeastSquares fit = algebra().leastSquares(x.scaleColumns(units), y);
        assertClose(fit.coefficients().scaleRows(units), g);
        assertThat(fit.coefficients().isComplex()).isEqualTo(complex);
        assertThat(fit.rank()).isEqualTo(5);
        assertThat(fit.dependentColumns()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void proportionalColumnsShareEquallyAndZeroColumnsGetNothing(boolean complex) {
        Matrix base = random(20, 2, complex, 1);
        Matrix x = base.selectColumns(0, 0, 1, 0).scaleColumns(1, 0, 1, 1000);
        LeastSquares fit = algebra().leastSquares(x, product(base, Matrix.columnOf(2, 3)));
        assertClose(fit.coefficients(), Matrix.columnOf(1, 0, 3, 0.001));
        assertThat(fit.coefficients().entry(1, 0).abs()).isZero();
        assertThat(fit.rank()).isEqualTo(2);
        assertThat(fit.dependentColumns()).containsExactly(0, 1, 3);
    }

    @Test
    default void aWideProblemGetsTheShortestSolutionInScaledTerms() {
        Matrix x = Matrix.of(new double[][] {{1, 10, 0}, {0, 0, 2}});
        LeastSquares fit = algebra().leastSquares(x, Matrix.columnOf(4, 6));
        assertClose(fit.coefficients(), Matrix.columnOf(2, 0.2, 3));
        assertThat(fit.dependentColumns()).containsExactly(0, 1);
    }

    @ParameterizedTest
    @CsvSource({"1e-6,2", "1e-12,2", "1e-14,1", "0,1"})
    default void theRankFallsWhereColumnsDifferByRoundingAlone(double gap, int rank) {
        Matrix x = Matrix.of(new double[][] {{1, 1}, {0, gap}, {0, 0}});
        assertThat(algebra().leastSquares(x, Matrix.columnOf(1, 0, 1)).rank()).isEqualTo(rank);
    }

    @Test
    default void aTriangleWhoseDiagonalHidesItsRankIsSeenThrough() {
        Matrix x = Matrix.of(60, 60, (i, j) -> i == j ? 1 : i < j ? -1 : 0);
        assertThat(algebra().leastSquares(x, random(60, 1, false, 1)).rank()).isEqualTo(59);
    }

    @ParameterizedTest
    @CsvSource({"0,0,0", "0,3,2", "4,0,2", "4,3,0", "4,3,2"})
    default void withoutInformationTheCoefficientsAreZero(int rows, int columns, int targets) {
        LeastSquares fit = algebra().leastSquares(Matrix.zeros(rows, columns), random(rows, targets, false, 1));
        assertClose(fit.coefficients(), Matrix.zeros(columns, targets));
        assertThat(fit.rank()).isZero();
        assertThat(fit.dependentColumns()).hasSize(columns);
    }
}
