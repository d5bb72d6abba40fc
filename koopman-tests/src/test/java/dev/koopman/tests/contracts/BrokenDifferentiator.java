package dev.koopman.tests.contracts;

import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.differentiation.DifferentiatorProvider;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import java.util.OptionalInt;
import java.util.Set;

/** The slope of the parabola through three evenly spaced rows. */
public final class BrokenDifferentiator extends Faults implements Differentiator {
    private int calls;

    private BrokenDifferentiator(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Set<Capability> capabilities() {
        return has("ignores-times") ? Set.of(Capability.UNEVEN_TIMES) : Set.of();
    }

    @Override
    public int leastRows() {
        return has("needs-more-rows") ? 2 : 3;
    }

    @Override
    public OptionalInt reach() {
        return OptionalInt.of(has("looks-further") ? 1 : 2);
    }

    @Override
    public Matrix estimate(Matrix values, double[] times) {
        double step = times[1] - times[0];
        double bias = has("unseeded") ? 1e-12 * ++calls : 0;
        if (has("changes-times")) {
            times[0] = -1;
        }
        return Matrix.of(values.rows(), values.columns(), (i, j) -> {
            int middle = Math.max(1, Math.min(values.rows() - 2, i));
            double ahead = values.get(middle + 1, j) - values.get(middle, j);
            double behind = values.get(middle, j) - values.get(middle - 1, j);
            double change = has("first-order") ? ahead : (ahead + behind) / 2 + (i - middle) * (ahead - behind);
            return change / step + bias + (has("biased") ? 1e-4 : 0);
        });
    }

    public static final class Provider extends DifferentiatorProvider {
        public Provider() {
            super(DECLARATION, BrokenDifferentiator::new);
        }
    }
}
