package dev.koopman.testkit;

import static dev.koopman.testkit.matrix.Matrices.assertClose;
import static dev.koopman.testkit.matrix.Matrices.assertOrthonormal;
import static dev.koopman.testkit.matrix.Matrices.assertSameValues;
import static dev.koopman.testkit.matrix.Matrices.delayShift;
import static dev.koopman.testkit.matrix.Matrices.diagonal;
import static dev.koopman.testkit.matrix.Matrices.graded;
import static dev.koopman.testkit.matrix.Matrices.product;
import static dev.koopman.testkit.matrix.Matrices.random;
import static dev.koopman.testkit.matrix.Matrices.unitary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.testkit.matrix.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The general and the Hermitian eigenproblem. */
interface EigenContract extends UnderTest {
    static Stream<Named<Matrix>> squares() {
        List<Named<Matrix>> all = new ArrayList<>();
        Matrix jordan = Matrix.of(30, 30, (i, j) -> i == j ? 0.5 : j == i + 1 ? 1 : 0);
        for (boolean complex : new boolean[] {false, true}) {
            String kind = complex ? "complex " : "real ";
            for (int size : new int[] {0, 1, 2, 3, 4, 35}) {
                all.add(Named.of(kind + size, random(size, size, complex, size)));
            }
            Matrix q = unitary(30, complex, 1);
            Matrix a = random(9, 9, complex, 2);
            all.add(Named.of(kind + "zeros", a.times(0)));
            all.add(Named.of(kind + "huge", a.times(1e200)));
            all.add(Named.of(kind + "tiny", a.times(1e-200)));
            all.add(Named.of(
                    kind + "in mixed units", a.scaleRows(graded(9, -6, 6)).scaleColumns(graded(9, 6, -6))));
            all.add(Named.of(kind + "hidden Jordan block", product(q, jordan, q.adjoint())));
            all.add(Named.of(kind + "rank one", random(30, 1, complex, 3).selectColumns(new int[30])));
        }
        all.add(Named.of("identity", Matrix.identity(6)));
        all.add(Named.of("Jordan block", jordan));
        all.add(Named.of("cycle", cycle(12)));
        all.add(Named.of("complex cycle", cycle(12).toComplex()));
        all.add(Named.of("delays", delayShift(12, 40)));
        return all.stream();
    }

    @ParameterizedTest
    @MethodSource("squares")
    default void rightAndLeftEigenvectorsHaveUnitNormAndSmallResiduals(Matrix a) {
        Eigen eigen = algebra().eigen(a);
        Matrix values = diagonal(eigen.values());
        Matrix right = eigen.right();
        Matrix left = eigen.left().adjoint();
        assertThat(product(a, right).minus(product(right, values)).norm())
                .isLessThanOrEqualTo(Matrices.ROUNDING * a.norm());
        assertThat(product(left, a).minus(product(values, left)).norm())
                .isLessThanOrEqualTo(Matrices.ROUNDING * a.norm());
        assertClose(Matrix.rowOf(right.beside(eigen.left()).columnNorms()), Matrix.of(1, 2 * a.rows(), (i, j) -> 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8, 25})
    default void eigenvaluesOfARealMatrixAreRealOrExactlyPaired(int size) {
        Matrix a = random(size, size, false, size);
        Eigen eigen = algebra().eigen(a);
        assertSameValues(algebra().eigenvalues(a), eigen.values(), Matrices.ROUNDING * a.norm());
        for (int k = 0; k < size; k++) {
            Matrix vectors = eigen.right().above(eigen.left());
            if (eigen.values().get(k).imag() == 0) {
                assertThat(vectors.selectColumns(k).imagPart().norm()).isZero();
            } else if (eigen.values().get(k).imag() > 0) {
                assertClose(
                        vectors.selectColumns(k + 1), vectors.selectColumns(k).conjugate(), 0);
            }
        }
        for (List<Complex> values : List.of(eigen.values(), algebra().eigenvalues(a))) {
            for (int k = 0; k < size; k += values.get(k).imag() == 0 ? 1 : 2) {
                if (values.get(k).imag() != 0) {
                    assertThat(values.get(k).imag()).isPositive();
                    assertThat(values.get(k + 1)).isEqualTo(values.get(k).conjugate());
                }
            }
        }
    }

    @Test
    default void realEigenvaluesOfARealMatrixHaveRealVectors() {
        Eigen eigen = algebra().eigen(Matrix.of(new double[][] {{1, 2}, {3, 2}}));
        assertSameValues(eigen.values(), List.of(Complex.of(4), Complex.of(-1)), Matrices.ROUNDING);
        assertThat(eigen.right().isComplex() || eigen.left().isComplex()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void aCycleHasTheRootsOfUnityInAnyUnits(boolean complex) {
        Matrix a = cycle(13).scaleRows(graded(13, -6, 6)).scaleColumns(graded(13, 6, -6));
        List<Complex> roots = IntStream.range(0, 13)
                .mapToObj(k -> Complex.polar(1, 2 * Math.PI * k / 13))
                .toList();
        assertSameValues(algebra().eigenvalues(complex ? a.toComplex() : a), roots, 1e-12);
    }

    @Test
    default void aLongShiftOfDelaysKeepsItsEigenvaluesAtExactlyZero() {
        Matrix a = delayShift(10, 140);
        for (List<Complex> values :
                List.of(algebra().eigenvalues(a), algebra().eigen(a).values())) {
            assertThat(values).filteredOn(Complex.ZERO::equals).hasSize(140);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void aRepeatedEigenvalueWithEnoughVectorsGetsIndependentOnes(boolean complex) {
        Matrix q = unitary(9, complex, 1);
        Matrix a = product(q, Matrix.diagonal(2, 2, 2, 2, -1, -1, 0, 0, 0), q.adjoint());
        for (Matrix repeated : List.of(a, Matrix.identity(9), a.times(0))) {
            Eigen eigen = algebra().eigen(repeated);
            // Dependent vectors would leave a singular value near the rounding error, or its root.
            assertThat(algebra().svd(eigen.right()).rank(1e-4)).isEqualTo(9);
            assertThat(algebra().svd(eigen.left()).rank(1e-4)).isEqualTo(9);
        }
    }

    @ParameterizedTest
    @CsvSource({"0,1", "1,1", "3,1", "8,1", "8,0", "3,1e200", "3,1e-200"})
    default void hermitianEigenGivesTheLeadingPairs(int count, double scale) {
        double[] values = Matrix.rowOf(5, 3, 3, 3, 1e-9, 0, -2, -7).times(scale).row(0);
        for (boolean complex : new boolean[] {false, true}) {
            Matrix q = unitary(8, complex, 1);
            Matrix a = product(q.scaleColumns(values), q.adjoint());
            HermitianEigen eigen = algebra().hermitianEigen(a, count);
            assertClose(Matrix.rowOf(eigen.values()), Matrix.rowOf(Arrays.copyOf(values, count)));
            assertOrthonormal(eigen.vectors());
            assertClose(product(a, eigen.vectors()), eigen.vectors().scaleColumns(eigen.values()));
            assertThat(!complex && eigen.vectors().isComplex()).isFalse();
        }
    }

    @Test
    default void moreEigenpairsThanRowsAreRefused() {
        assertThatThrownBy(() -> algebra().hermitianEigen(Matrix.identity(2), 3))
                .isInstanceOf(DataException.class);
    }

    private static Matrix cycle(int size) {
        return Matrix.of(size, size, (i, j) -> i == (j + 1) % size ? 1 : 0);
    }
}
