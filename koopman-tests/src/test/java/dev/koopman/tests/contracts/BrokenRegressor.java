package dev.koopman.tests.contracts;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** Weighted least squares on the rows themselves. */
public final class BrokenRegressor extends Faults implements Regressor {
    private int fits;

    private BrokenRegressor(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Set<Capability> capabilities() {
        return has("ignores-times")
                ? EnumSet.allOf(Capability.class)
                : EnumSet.complementOf(EnumSet.of(Capability.UNEVEN_TIMES));
    }

    @Override
    public Estimate fit(LiftedData data) {
        int size = data.lifting().size();
        Matrix pairs = Trajectories.from(data.source()).episodes().stream()
                .map(this::pairs)
                .reduce(Matrix::above)
                .orElseThrow();
        Matrix predictors = pairs.columnRange(size, pairs.columns());
        Matrix next = pairs.columnRange(0, size);
        if (has("joins-episodes")) {
            next = predictors.rowRange(1, pairs.rows()).columnRange(0, size);
            predictors = predictors.rowRange(0, pairs.rows() - 1);
        }
        Matrix both = data.execution()
                .linearAlgebra()
                .leastSquares(predictors, next)
                .coefficients()
                .transpose();
        Matrix b = both.columnRange(size, both.columns()).times(has("drops-inputs") ? 0 : 1);
        Estimate estimate = Estimate.of(Dynamics.discrete(spoil(both.columnRange(0, size), pairs), b));
        if (has("unsaved")) {
            Channels channels = data.lifting().output();
            Lifting nameless = Lifting.of(
                    Observables.parse("polynomial"),
                    channels,
                    Feature.stateOf(channels),
                    (x, z) -> System.arraycopy(x, 0, z, 0, size));
            return estimate.withCoordinates(nameless, Lifting.identity(channels));
        }
        return estimate;
    }

    private Matrix spoil(Matrix a, Matrix pairs) {
        if (has("transposes")) {
            return a.transpose();
        }
        if (has("conjugates")) {
            return a.conjugate();
        }
        if (has("divides-by-zero")) {
            return a.times(pairs.norm()).times(1 / pairs.norm());
        }
        return has("unseeded") ? a.times(1 + 1e-14 * ++fits) : a.times(has("shrinks") ? 1 - 1e-6 : 1);
    }

    /** Returns [z′, z, u], weighted. */
    private Matrix pairs(Trajectory episode) {
        int count = episode.rows() - 1;
        double[] roots = Arrays.stream(episode.weights(), 0, count)
                .map(weight -> has("ignores-weights") ? 1 : Math.sqrt(weight))
                .toArray();
        return episode.states()
                .rowRange(1, count + 1)
                .beside(episode.states().beside(episode.inputs()).rowRange(0, count))
                .scaleRows(roots);
    }

    public static final class Provider extends RegressorProvider {
        public Provider() {
            super(DECLARATION, BrokenRegressor::new);
        }
    }
}
