package dev.koopman.testkit;

import static dev.koopman.testkit.matrix.Matrices.assertClose;
import static dev.koopman.testkit.matrix.Matrices.assertOrthonormal;
import static dev.koopman.testkit.matrix.Matrices.delayShift;
import static dev.koopman.testkit.matrix.Matrices.graded;
import static dev.koopman.testkit.matrix.Matrices.product;
import static dev.koopman.testkit.matrix.Matrices.random;
import static dev.koopman.testkit.matrix.Matrices.unitary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Qr;
import dev.koopman.api.matrix.Svd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Products, QR, the SVD and linear systems. */
interface FactorisationContract extends UnderTest {
    static Stream<Named<Matrix>> matrices() {
        List<Named<Matrix>> all = new ArrayList<>();
        for (boolean complex : new boolean[] {false, true}) {
            String kind = complex ? "complex " : "real ";
            for (int[] shape :
                    new int[][] {{0, 0}, {0, 3}, {3, 0}, {1, 1}, {1, 6}, {6, 1}, {37, 37}, {90, 7}, {7, 90}}) {
                Matrix a = random(shape[0], shape[1], complex, 1);
                all.add(Named.of(kind + a.shape(), a));
            }
            Matrix a = random(12, 9, complex, 2);
            all.add(Named.of(kind + "zeros", a.times(0)));
            all.add(Named.of(kind + "huge", a.times(1e200)));
            all.add(Named.of(kind + "tiny", a.times(1e-200)));
            all.add(Named.of(kind + "graded", a.scaleColumns(graded(9, -12, 12))));
            all.add(Named.of(kind + "equal columns", random(50, 1, complex, 3).selectColumns(new int[40])));
        }
        all.add(Named.of("identity", Matrix.identity(5)));
        all.add(Named.of("ones", Matrix.of(60, 60, (i, j) -> 1)));
        all.add(Named.of("shift", delayShift(5, 20)));
        return all.stream();
    }

    @ParameterizedTest
    @CsvSource({"1,1,1", "5,7,3", "20,18,33", "9,4,1", "0,3,2", "3,0,2"})
    default void productsFollowTheirDefinition(int rows, int inner, int columns) {
        for (int kinds = 0; kinds < 4; kinds++) {
            Matrix a = random(rows, inner, kinds % 2 == 1, 1);
            Matrix b = random(inner, columns, kinds / 2 == 1, 2);
            Matrix ab = algebra().multiply(a, b);
            assertClose(ab, product(a, b));
            assertClose(algebra().multiplyAdjoint(a.adjoint(), b), ab);
            assertThat(ab.isComplex()).isEqualTo(kinds > 0);
        }
    }

    @ParameterizedTest
    @MethodSource("matrices")
    default void qrIsOrthonormalTimesTriangular(Matrix a) {
        Qr qr = algebra().qr(a);
        assertThat(qr.q().columns()).isEqualTo(Math.min(a.rows(), a.columns()));
        assertOrthonormal(qr.q());
        assertClose(product(qr.q(), qr.r()), a);
        Matrix below = Matrix.of(
                qr.r().rows(), a.columns(), (i, j) -> i > j ? qr.r().entry(i, j).abs() : 0);
        assertThat(below.norm()).isZero();
        assertThat(!a.isComplex() && qr.q().isComplex()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("matrices")
    default void svdHasOrthonormalVectorsAndFallingValues(Matrix a) {
        Svd svd = algebra().svd(a);
        assertThat(svd.values()).hasSize(Math.min(a.rows(), a.columns()));
        assertThat(Arrays.stream(svd.values()).boxed().toList())
                .isSortedAccordingTo(Comparator.reverseOrder())
                .allMatch(value -> value >= 0);
        assertOrthonormal(svd.u());
        assertOrthonormal(svd.v());
        assertClose(product(svd.u().scaleColumns(svd.values()), svd.v().adjoint()), a);
        assertThat(!a.isComplex() && svd.u().isComplex()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void singularValuesFarBelowTheRootOfTheRoundingErrorAreFound(boolean complex) {
        double[] values = graded(14, 0, -13);
        Matrix a = product(unitary(30, complex, 1).columnRange(0, 14).scaleColumns(values), unitary(14, complex, 2));
        assertThat(algebra().svd(a).values()).containsExactly(values, within(2e-15));
    }

    @Test
    default void solveUndoesAProductOfAnyKinds() {
        for (int kinds = 0; kinds < 4; kinds++) {
            Matrix a = unitary(20, kinds % 2 == 1, 1).scaleColumns(graded(20, 0, 1));
            Matrix b = random(20, 3, kinds / 2 == 1, 2);
            Matrix x = algebra().solve(a, b);
            assertClose(product(a, x), b);
            assertThat(x.isComplex()).isEqualTo(kinds > 0);
        }
    }

    @Test
    default void solvePivots() {
        Matrix a = Matrix.of(new double[][] {{1e-20, 1}, {1, 1}});
        assertClose(algebra().solve(a, Matrix.columnOf(1, 2)), Matrix.columnOf(1, 1));
    }

    @Test
    default void aSingularSystemIsRefused() {
        Matrix a = Matrix.of(new double[][] {{1, 2}, {2, 4}});
        for (Matrix singular : List.of(a, a.times(new Complex(0, 1)), Matrix.zeros(2, 2))) {
            assertThatThrownBy(() -> algebra().solve(singular, Matrix.columnOf(1, 1)))
                    .isInstanceOf(NumericalException.class)
                    .hasMessageContaining("singular");
        }
    }

    @Test
    default void anEmptySystemHasAnEmptySolution() {
        assertThat(algebra().solve(Matrix.zeros(0, 0), Matrix.zeros(0, 2)).shape())
                .isEqualTo("0 × 2");
        assertThat(algebra().solve(Matrix.identity(2), Matrix.zeros(2, 0)).shape())
                .isEqualTo("2 × 0");
    }
}
