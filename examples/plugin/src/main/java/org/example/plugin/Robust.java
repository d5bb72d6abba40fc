package org.example.plugin;

import dev.koopman.api.data.Progress;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Least squares that discounts outliers. Each round gives a pair of rows the Cauchy weight 1 / (1 + (r / c)²), where r
 * is the norm of its residual z′ − A z − B u in the round before, and c is a multiple of the median r. It holds the
 * lifted data in memory, and depends on the features' units.
 */
public final class Robust extends DeclaredRecipe implements Regressor {
    private static final Parameter<Double> CUTOFF = Parameter.of(
            "cutoff", ValueType.positive(), 2.0, "the residual that gets half the weight, in median residuals");
    private static final Parameter<Integer> ROUNDS =
            Parameter.of("rounds", ValueType.integerFrom(1), 30, "how often the pairs are weighted again");
    private static final Declaration DECLARATION = Declaration.of(
                    "robust", "least squares that discounts outliers", CUTOFF, ROUNDS)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS);

    private Robust(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Estimate fit(LiftedData data) {
        List<Matrix> before = new ArrayList<>();
        List<Matrix> after = new ArrayList<>();
        data.source().forEachEpisode(episode -> {
            before.add(episode.states().beside(episode.inputs()).rowRange(0, episode.rows() - 1));
            after.add(episode.states().rowRange(1, episode.rows()));
        });
        Matrix x = stack(before);
        Matrix y = stack(after);

        LinearAlgebra algebra = data.execution().linearAlgebra();
        Matrix g = algebra.leastSquares(x, y).coefficients();
        for (int round = 0; round < arguments().get(ROUNDS); round++) {
            Progress.checkInterrupt();
            double[] residuals = y.minus(algebra.multiply(x, g)).transpose().columnNorms();
            double median = Arrays.stream(residuals).sorted().toArray()[residuals.length / 2];
            double c = arguments().get(CUTOFF) * median;
            if (c <= Math.ulp(y.norm())) {
                break; // Most pairs fit to within rounding.
            }
            double[] roots =
                    Arrays.stream(residuals).map(r -> c / Math.hypot(c, r)).toArray();
            g = algebra.leastSquares(x.scaleRows(roots), y.scaleRows(roots)).coefficients();
        }
        int size = y.columns();
        return Estimate.of(Dynamics.discrete(
                g.rowRange(0, size).transpose(), g.rowRange(size, g.rows()).transpose()));
    }

    /** Joins halves, so that many short episodes cost n log n copies. */
    private static Matrix stack(List<Matrix> parts) {
        int half = parts.size() / 2;
        return half == 0 ? parts.get(0) : stack(parts.subList(0, half)).above(stack(parts.subList(half, parts.size())));
    }

    /** Offers {@code robust}. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Robust::new);
        }
    }
}
