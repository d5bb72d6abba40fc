package dev.koopman.testkit;

import static dev.koopman.testkit.matrix.Matrices.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A backend refuses clearly what it cannot take, and threads may share it. */
interface SafetyContract extends UnderTest {
    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    default void entriesThatAreNotFiniteAreRefused(double bad) {
        LinearAlgebra algebra = algebra();
        Matrix good = Matrix.identity(2);
        List<Consumer<Matrix>> operations = List.of(
                algebra::qr,
                algebra::svd,
                algebra::eigen,
                algebra::eigenvalues,
                algebra::exp,
                algebra::log,
                a -> algebra.hermitianEigen(a, 1),
                a -> algebra.solve(a, good),
                a -> algebra.solve(good, a),
                a -> algebra.leastSquares(a, good),
                a -> algebra.leastSquares(good, a));
        for (Matrix a : List.of(Matrix.diagonal(1, bad), Matrix.ofComplex(good, Matrix.diagonal(bad, 1)))) {
            for (Consumer<Matrix> operation : operations) {
                assertThatThrownBy(() -> operation.accept(a))
                        .isInstanceOf(NumericalException.class)
                        .hasMessageContaining("infinite or NaN");
            }
        }
    }

    @Test
    default void shapesThatDoNotFitAreNamed() {
        LinearAlgebra algebra = algebra();
        List<Consumer<Matrix>> operations = List.of(
                algebra::eigen,
                algebra::eigenvalues,
                algebra::exp,
                algebra::log,
                a -> algebra.hermitianEigen(a, 1),
                a -> algebra.multiply(a, a),
                a -> algebra.multiplyAdjoint(a, a.transpose()),
                a -> algebra.solve(a, a),
                a -> algebra.solve(Matrix.identity(3), a),
                a -> algebra.leastSquares(a, a.transpose()));
        for (Consumer<Matrix> operation : operations) {
            assertThatThrownBy(() -> operation.accept(Matrix.zeros(2, 3)))
                    .isInstanceOf(DataException.class)
                    .hasMessageContaining("2 × 3");
        }
    }

    @Test
    default void threadsThatShareTheBackendGetTheResultOfOneAlone() throws Exception {
        LinearAlgebra algebra = algebra();
        Matrix rows = random(1200, 40, false, 1);
        Callable<Matrix> work = () -> {
            try (RowReducer reducer = algebra.reducer(40, false)) {
                reducer.add(rows);
                return algebra.svd(reducer.factor()).v();
            }
        };
        Matrix alone = work.call();
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (Future<Matrix> result : threads.invokeAll(Collections.nCopies(8, work))) {
                assertThat(result.get()).isEqualTo(alone);
            }
        } finally {
            threads.shutdown();
        }
    }
}
