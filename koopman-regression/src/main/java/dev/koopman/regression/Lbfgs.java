package dev.koopman.regression;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Limited-memory BFGS (Nocedal, 1980) for a function of a matrix that is undefined outside a region, as a barrier is. */
final class Lbfgs {
    private static final int MEMORY = 40;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final double LEAST_STEP = 1e-12;

    /** The steps over which progress is judged. */
    private static final int PATIENCE = 3;

    private final Function<Matrix, Optional<Point>> function;
    private final Deque<Secant> secants = new ArrayDeque<>();
    private Point best;

    /** A place with the function's value and gradient there. */
    record Point(Matrix place, double value, Matrix gradient) {}

    private record Secant(Matrix step, Matrix change, double curvature) {}

    /** Takes a function, of a place whose natural scale is 1, and a start within its region. */
    Lbfgs(Function<Matrix, Optional<Point>> function, Point start) {
        this.function = function;
        best = start;
    }

    /** Descends, and returns whether the value stopped falling by the tolerance within this many steps. */
    boolean minimize(double tolerance, int steps, Progress progress, String stage) {
        double[] values = new double[steps];
        for (int step = 0; step < steps; step++) {
            progress.update(stage, step, -1);
            values[step] = best.value;
            if (!advance() || (step >= PATIENCE && values[step + 1 - PATIENCE] - best.value <= tolerance)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the best place so far. */
    Matrix place() {
        return best.place;
    }

    private boolean advance() {
        Matrix direction = direction();
        double slope = Matrices.inner(direction, best.gradient);
        for (double length = Math.min(1, 1 / direction.norm()); length * direction.norm() > LEAST_STEP; length /= 4) {
            Progress.checkInterrupt();
            Matrix step = direction.times(length);
            Point next = function.apply(best.place.plus(step)).orElse(null);
            if (next != null && next.value <= best.value + SUFFICIENT_DECREASE * length * slope) {
                remember(step, next.gradient.minus(best.gradient));
                best = next;
                return true;
            }
        }
        return false;
    }

    private void remember(Matrix step, Matrix change) {
        double curvature = Matrices.inner(step, change);
        if (curvature > 0) {
            secants.addFirst(new Secant(step, change, curvature));
        }
        if (secants.size() > MEMORY) {
            secants.removeLast();
        }
    }

    /** The two-loop recursion. */
    private Matrix direction() {
        List<Secant> newestFirst = List.copyOf(secants);
        double[] shares = new double[newestFirst.size()];
        Matrix direction = best.gradient.times(-1);
        for (int k = 0; k < shares.length; k++) {
            Secant secant = newestFirst.get(k);
            shares[k] = Matrices.inner(secant.step, direction) / secant.curvature;
            direction = direction.minus(secant.change.times(shares[k]));
        }
        if (shares.length > 0) {
            Secant newest = newestFirst.get(0);
            direction = direction.times(newest.curvature / Matrices.inner(newest.change, newest.change));
        }
        for (int k = shares.length - 1; k >= 0; k--) {
            Secant secant = newestFirst.get(k);
            direction = direction.plus(
                    secant.step.times(shares[k] - Matrices.inner(secant.change, direction) / secant.curvature));
        }
        return direction;
    }
}
