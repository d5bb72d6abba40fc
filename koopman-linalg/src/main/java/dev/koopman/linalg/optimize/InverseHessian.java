package dev.koopman.linalg.optimize;

import java.util.ArrayList;
import java.util.List;

/** The inverse Hessian that the latest steps s and changes of gradient y imply. */
final class InverseHessian {
    private final int memory;
    private final List<Pair> pairs = new ArrayList<>();

    InverseHessian(int memory) {
        this.memory = memory;
    }

    boolean isEmpty() {
        return pairs.isEmpty();
    }

    void forget() {
        pairs.clear();
    }

    /** Remembers a step, unless the function did not curve upwards along it. */
    void add(ValueAndGradient from, ValueAndGradient to) {
        Pair pair = new Pair(from, to);
        if (pair.sy > 1e-12 * Math.sqrt(pair.yy) * Math.sqrt(VectorArithmetic.dot(pair.s, pair.s))) {
            pairs.add(pair);
            if (pairs.size() > memory) {
                pairs.remove(0);
            }
        }
    }

    /** Returns −H g by the two-loop recursion; with nothing remembered, the unit vector downhill. */
    double[] direction(double[] gradient) {
        double[] q = VectorArithmetic.add(new double[gradient.length], -1, gradient);
        int count = pairs.size();
        double[] alpha = new double[count];
        for (int i = count - 1; i >= 0; i--) {
            Pair pair = pairs.get(i);
            alpha[i] = VectorArithmetic.dot(pair.s, q) / pair.sy;
            VectorArithmetic.add(q, -alpha[i], pair.y);
        }
        double scale = count == 0
                ? 1 / Math.sqrt(VectorArithmetic.dot(q, q))
                : pairs.get(count - 1).sy / pairs.get(count - 1).yy;
        double[] r = VectorArithmetic.add(new double[q.length], scale, q);
        for (int i = 0; i < count; i++) {
            Pair pair = pairs.get(i);
            VectorArithmetic.add(r, alpha[i] - VectorArithmetic.dot(pair.y, r) / pair.sy, pair.s);
        }
        return r;
    }

    private static final class Pair {
        final double[] s;
        final double[] y;
        final double sy;
        final double yy;

        Pair(ValueAndGradient from, ValueAndGradient to) {
            s = VectorArithmetic.add(to.point.clone(), -1, from.point);
            y = VectorArithmetic.add(to.gradient.clone(), -1, from.gradient);
            sy = VectorArithmetic.dot(s, y);
            yy = VectorArithmetic.dot(y, y);
        }
    }
}
