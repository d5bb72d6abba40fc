package dev.koopman.regression.kernel;

import static dev.koopman.regression.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.regression.Samples;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LeadingEigenpairsTest {
    private static final int SIZE = 240;
    private static final int COUNT = 5;
    private static final double ROUNDING = 1e-13;
    private static final LinearAlgebra ALGEBRA = LinearAlgebra.standard();
    private static final Matrix VECTORS =
            ALGEBRA.qr(Samples.gaussian(SIZE, SIZE, 1)).q();

    @Property(seed = "1", tries = 12)
    void theIterationAgreesWithTheDenseSolverAtAnyConditionNumber(
            @ForAll @DoubleRange(min = 0.15, max = 4) double decadesPerValue,
            @ForAll @IntRange(min = -100, max = 100) int decades) {
        double unit = Math.pow(10, decades);
        Matrix matrix = withValues(k -> unit * Math.pow(10, -decadesPerValue * k));
        HermitianEigen found = LeadingEigenpairs.iterate(matrix, COUNT, ALGEBRA).orElseThrow();
        Matrix vectors = found.vectors();

        assertClose(
                Matrix.rowOf(found.values()).times(1 / unit),
                Matrix.rowOf(ALGEBRA.hermitianEigen(matrix, COUNT).values()).times(1 / unit),
                ROUNDING);
        assertClose(
                matrix.times(vectors).times(1 / unit),
                vectors.scaleColumns(found.values()).times(1 / unit),
                ROUNDING);
        assertClose(vectors.transpose().times(vectors), Matrix.identity(COUNT), ROUNDING);
    }

    @Test
    void aSpectrumThatFallsSlowlyGoesToTheDenseSolver() {
        IntToDoubleFunction values = k -> 1 - 0.001 * k;

        assertThat(LeadingEigenpairs.iterate(withValues(values), COUNT, ALGEBRA))
                .isEmpty();
        requireLeading(values);
    }

    @Test
    void repeatedValuesAndALowRankAreFound() {
        requireLeading(k -> k < 3 ? 1 : 0);
        requireLeading(k -> 1);
        requireLeading(k -> 0);
    }

    @Test
    void negativeValuesDoNotHideSmallerPositiveOnes() {
        // The negative values fill all the places that the two large ones leave in the subspace.
        requireLeading(k -> k < 2 ? 1 : k < COUNT ? 1e-6 : k < SIZE - 24 ? 0 : -0.1);
    }

    private static void requireLeading(IntToDoubleFunction falling) {
        assertClose(
                Matrix.rowOf(LeadingEigenpairs.of(withValues(falling), COUNT, ALGEBRA)
                        .values()),
                Matrix.of(1, COUNT, (i, k) -> falling.applyAsDouble(k)),
                ROUNDING);
    }

    private static Matrix withValues(IntToDoubleFunction values) {
        return VECTORS.scaleColumns(IntStream.range(0, SIZE).mapToDouble(values).toArray())
                .times(VECTORS.transpose());
    }
}
