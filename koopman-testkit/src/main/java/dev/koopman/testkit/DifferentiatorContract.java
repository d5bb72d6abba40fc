package dev.koopman.testkit;

import static dev.koopman.testkit.Closeness.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.differentiation.DifferentiatorProvider;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import java.util.stream.IntStream;

/**
 * The contract of a {@link Differentiator}: it finds the derivative of smooth periodic signals, at the ends too and, if
 * it declares them, at uneven times; a constant has none; the fewest rows that it asks for are enough; a result
 * repeats; the times are not changed; and a reach that it declares holds.
 */
public abstract class DifferentiatorContract extends Contract<Differentiator> {
    private static final int ROWS = 200;
    private static final double STEP = 2 * Math.PI / ROWS;

    /** Takes the specs to test. */
    protected DifferentiatorContract(String... specs) {
        super(DifferentiatorProvider.class, Differentiator::parse, specs);
    }

    /**
     * Returns the error allowed in the derivatives of sin t and 3 + cos(2 t + 1) / 2, from 200 exact samples of one
     * period. The default, 0.01, admits a method of second order, which errs by up to 4 h² / 3 ≈ 0.001 at the ends, and
     * refuses one of first order, which errs by h ≈ 0.03.
     */
    protected double tolerance() {
        return 0.01;
    }

    @Override
    final void state(Differentiator method, ClaimList claims) {
        double[] even = times(ROWS, 0);
        double[] uneven = times(ROWS, 0.3);
        claims.add("differentiates smooth signals", () -> differentiates(method, even));
        if (method.capabilities().contains(Capability.UNEVEN_TIMES)) {
            claims.add("differentiates them at uneven times", () -> differentiates(method, uneven));
        } else {
            claims.addRefusal(Capability.UNEVEN_TIMES, () -> method.differentiate(signals(uneven), uneven));
        }
        claims.add(
                "finds no slope in a constant",
                () -> assertClose(
                        Matrix.zeros(ROWS, 2),
                        method.differentiate(Matrix.of(ROWS, 2, (i, j) -> 7.0 * j), STEP),
                        Math.sqrt(Math.ulp(1.0)),
                        "the derivative"));
        claims.add("works on the fewest rows that it asks for", () -> {
            double[] few = times(Math.max(2, method.leastRows()), 0);
            assertEquals(few.length, method.differentiate(signals(few), STEP).rows());
        });
        claims.add(
                "repeats its result",
                () -> assertClose(
                        method.differentiate(signals(even), STEP),
                        method.differentiate(signals(even), STEP),
                        0,
                        "the second derivative taken"));
        method.reach()
                .ifPresent(reach -> claims.add("looks no further than its reach", () -> staysWithin(method, reach)));
        claims.add("leaves the times as they were", () -> {
            double[] given = even.clone();
            method.estimate(signals(even), given);
            assertArrayEquals(even, given);
        });
    }

    private void differentiates(Differentiator method, double[] times) {
        Matrix exact = Matrix.of(ROWS, 2, (i, j) -> j == 0 ? Math.cos(times[i]) : -Math.sin(2 * times[i] + 1));
        assertClose(exact, method.differentiate(signals(times), times), tolerance(), "the derivative");
    }

    private static void staysWithin(Differentiator method, int reach) {
        int rows = 4 * Math.max(reach, method.leastRows()) + 3;
        Matrix plain = signals(times(rows, 0));
        Matrix before = method.differentiate(plain, STEP);
        for (int moved : new int[] {0, reach + 1, rows / 2, rows - reach - 2, rows - 1}) {
            Matrix after =
                    method.differentiate(Matrix.of(rows, 2, (i, j) -> plain.get(i, j) + (i == moved ? 1 : 0)), STEP);
            int[] far = IntStream.range(0, rows)
                    .filter(row -> Math.abs(row - moved) > reach)
                    .toArray();
            assertClose(before.selectRows(far), after.selectRows(far), 1e-9, "the derivatives far from row " + moved);
        }
    }

    private static Matrix signals(double[] times) {
        return Matrix.of(times.length, 2, (i, j) -> j == 0 ? Math.sin(times[i]) : 3 + Math.cos(2 * times[i] + 1) / 2);
    }

    /** The jitter is a share of the step. */
    private static double[] times(int rows, double jitter) {
        return IntStream.range(0, rows)
                .mapToDouble(row -> (row + jitter * Math.sin(2.0 * row)) * STEP)
                .toArray();
    }
}
