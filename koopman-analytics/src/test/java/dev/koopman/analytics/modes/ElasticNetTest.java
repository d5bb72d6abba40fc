package dev.koopman.analytics.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.Examples;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ElasticNetTest {
    private static final LinearAlgebra ALGEBRA = LinearAlgebra.standard();

    @Test
    void orthonormalComplexColumnsAreShrunkAsTheClosedFormSays() {
        Random random = new Random(1);
        Matrix columns = ALGEBRA.qr(Matrix.ofComplex(Examples.random(9, 3, random), Examples.random(9, 3, random)))
                .q();
        Matrix coefficients = Matrix.ofComplex(
                Matrix.of(new double[][] {{3, 0}, {0, 0.1}, {1, 1}}),
                Matrix.of(new double[][] {{0, 4}, {0.1, 0}, {1, 1}}));
        Refit problem = Refit.of(columns, columns.times(coefficients), new int[] {0, 1, 2}, ALGEBRA);
        ElasticNet net = new ElasticNet(problem, new int[] {1, 1, 1}, 0.5, ALGEBRA);

        assertThat(net.largestPenalty()).isCloseTo(10, within(1e-12));
        assertThat(net.solve(1)).containsExactly(new double[] {4.5 / 1.5, 0, 1.5 / 1.5}, within(1e-12));
    }

    @Test
    void aPairInRealFormHasThePenaltyOfItsTwoComplexModes() {
        Random random = new Random(2);
        Matrix real = Examples.random(20, 3, random);
        Matrix targets = Examples.random(20, 2, random);
        Matrix phi =
                Matrix.ofComplex(real.columnRange(0, 1), real.columnRange(1, 2)).times(Math.sqrt(0.5));
        Matrix complex = phi.beside(phi.conjugate()).beside(real.columnRange(2, 3));

        double[] paired = new ElasticNet(
                        Refit.of(real, targets, new int[] {0, 0, 1}, ALGEBRA), new int[] {2, 1}, 0.9, ALGEBRA)
                .solve(1);
        double[] apart = new ElasticNet(
                        Refit.of(complex, targets, new int[] {0, 1, 2}, ALGEBRA), new int[] {1, 1, 1}, 0.9, ALGEBRA)
                .solve(1);

        assertThat(paired[0]).isPositive();
        // The solver's own tolerance is 1e-6 of the penalty.
        assertThat(apart).containsExactly(new double[] {paired[0], paired[0], paired[1]}, within(1e-5));
    }

    @Test
    void takingGroupsOutGivesTheErrorOfAFreshFit() {
        Random random = new Random(3);
        Matrix columns = Examples.random(12, 6, random);
        Matrix targets = Examples.random(12, 20, random);
        Refit all = Refit.of(columns, targets, new int[] {0, 1, 1, 2, 3, 3}, ALGEBRA);

        assertThat(all.keeping(group -> group != 0).keeping(group -> group != 2).error())
                .isCloseTo(error(columns.selectColumns(1, 2, 4, 5), targets), within(1e-12));
        assertThat(all.nestedErrors()[1]).isCloseTo(error(columns.columnRange(0, 3), targets), within(1e-12));
    }

    private static double error(Matrix columns, Matrix targets) {
        return columns.times(ALGEBRA.leastSquares(columns, targets).coefficients())
                .minus(targets)
                .norm();
    }
}
