package dev.koopman.bench;

import java.util.function.Supplier;

/**
 * The verdict on one case. Noise only ever adds time, so a change is real where one side's best iteration loses even to
 * the other's typical one, by more than the tolerance.
 *
 * @param tolerance the share of time or allocation that may be added
 */
record Comparison(Timing before, Timing after, double tolerance) {
    private static final int RETRIES = 2;

    /** Less than the smallest object, and more than JMH's own allocation comes to in a short call. */
    private static final double NO_OBJECT = 8;

    /** Measures both sides in turn, and again while the case is a suspect. A recorded side just repeats itself. */
    static Comparison of(Supplier<Timing> before, Supplier<Timing> after, double tolerance) {
        Comparison result = new Comparison(before.get(), after.get(), tolerance);
        for (int retry = 0; retry < RETRIES && result.isRegression(); retry++) {
            result = new Comparison(result.before.and(before.get()), result.after.and(after.get()), tolerance);
        }
        return result;
    }

    boolean isRegression() {
        return loses(after, before) || allocatesMore();
    }

    String verdict() {
        if (loses(after, before)) {
            return allocatesMore() ? "SLOWER, ALLOCATES MORE" : "SLOWER";
        }
        if (allocatesMore()) {
            return "ALLOCATES MORE";
        }
        return loses(before, after) ? "faster" : "same";
    }

    private boolean allocatesMore() {
        // JMH allocates a few kilobytes in an iteration, which few calls share where they are long.
        double harness = NO_OBJECT + 20_000 * Math.min(1, after.typical());
        return after.bytes() > before.bytes() * (1 + tolerance) + harness;
    }

    private boolean loses(Timing one, Timing other) {
        return one.best() > other.typical() * (1 + tolerance);
    }
}
