package dev.koopman.tests.backend;

import static dev.koopman.testkit.matrix.Matrices.assertClose;
import static dev.koopman.testkit.matrix.Matrices.assertSameValues;
import static dev.koopman.testkit.matrix.Matrices.delayShift;
import static dev.koopman.testkit.matrix.Matrices.gram;
import static dev.koopman.testkit.matrix.Matrices.product;
import static dev.koopman.testkit.matrix.Matrices.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.testkit.matrix.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The portable backend against LAPACK, on problems with no closed form. */
class BackendAgreementTest {
    private final LinearAlgebra ejml = LinearAlgebra.named("ejml");
    private final LinearAlgebra lapack = LinearAlgebra.named("openblas");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eigenvaluesAndTheDirectionsOfTheirVectorsAgree(boolean complex) {
        Matrix a = random(50, 50, complex, 1);
        Eigen ours = ejml.eigen(a);
        Eigen theirs = lapack.eigen(a);
        assertSameValues(ours.values(), theirs.values(), Matrices.ROUNDING * a.norm());
        Matrix right = lapack.multiplyAdjoint(ours.right(), theirs.right());
        Matrix left = lapack.multiplyAdjoint(ours.left(), theirs.left());
        for (int i = 0; i < 50; i++) {
            for (int j = 0; j < 50; j++) {
                if (ours.values().get(i).minus(theirs.values().get(j)).abs() < 1e-6) {
                    assertThat(right.entry(i, j).abs()).isCloseTo(1, within(Matrices.ROUNDING));
                    assertThat(left.entry(i, j).abs()).isCloseTo(1, within(Matrices.ROUNDING));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"100003, 3, 5", "3, 100003, 5", "5, 3, 100003", "531, 529, 3", "523, 527, 521"})
    void productsAgreeWhereTheyAreCutIntoTiles(int rows, int inner, int columns) {
        Matrix a = random(rows, inner, false, 1);
        Matrix b = random(inner, columns, false, 2);
        Matrix expected = ejml.multiply(a, b);
        assertClose(lapack.multiply(a, b), expected);
        assertClose(lapack.multiplyAdjoint(a.transpose(), b), expected);
    }

    @ParameterizedTest
    @CsvSource({"7, 5, false", "7, 5, true", "100003, 5, false", "3, 531, false"})
    void productsOfAMatrixWithItselfAgree(int rows, int columns, boolean complex) {
        Matrix a = random(rows, columns, complex, 1);
        assertClose(lapack.multiplyAdjoint(a, a), ejml.multiplyAdjoint(a, a));
    }

    @Test
    void eigenvaluesOfFiveHundredDelaysAgree() {
        Matrix a = delayShift(120, 380);
        assertSameValues(ejml.eigenvalues(a), lapack.eigenvalues(a), Matrices.ROUNDING * a.norm());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void singularAndHermitianValuesAgree(boolean complex) {
        Matrix a = random(70, 45, complex, 1);
        assertClose(
                Matrix.rowOf(ejml.svd(a).values()), Matrix.rowOf(lapack.svd(a).values()));
        assertClose(
                Matrix.rowOf(ejml.hermitianEigen(gram(a), 10).values()),
                Matrix.rowOf(lapack.hermitianEigen(gram(a), 10).values()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void leastSquaresOfDeficientRankAgree(boolean complex) {
        Matrix x = product(random(60, 10, complex, 1), random(10, 25, complex, 2));
        Matrix y = random(60, 3, complex, 3);
        assertClose(
                ejml.leastSquares(x, y).coefficients(),
                lapack.leastSquares(x, y).coefficients());
    }

    @Test
    void aSystemLargeEnoughForAllCoresIsSolvedFromAThreadWithASmallStack() throws InterruptedException {
        Matrix a = random(600, 600, false, 1).plus(Matrix.identity(600).times(100));
        Matrix b = random(600, 1, false, 2);
        Matrix[] x = {b};
        Thread thread = new Thread(null, () -> x[0] = lapack.solve(a, b), "small stack", 256 << 10);
        thread.start();
        thread.join();
        assertClose(ejml.multiply(a, x[0]), b);
    }
}
