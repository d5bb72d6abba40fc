package dev.koopman.analytics.adjoint;

import dev.koopman.analytics.folds.Run;
import dev.koopman.analytics.folds.Sample;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.linalg.optimize.Lbfgs;
import dev.koopman.linalg.optimize.Minimum;
import java.util.Arrays;
import java.util.Optional;

/** One model on its way down the error of its roll-out, a horizon at a time. It belongs to one thread. */
final class Descent {
    private static final int MOST_PREDICTORS = 1500;

    /** One evaluation takes about this many multiplications forward at most, within these bounds on its steps. */
    private static final long WORK = 20_000_000;

    private static final long FEWEST_STEPS = 256;
    private static final long MOST_STEPS = 16_384;
    private static final double TOLERANCE = 1e-5;

    private final KoopmanModel start;
    private final Sample data;
    private final double[] importance;
    private final Operator operator;
    private final Whitening whitening;
    private final long steps;
    private double[] values;

    /** Throws a {@link SpecException} for a model that cannot be refined. */
    Descent(KoopmanModel start, Sample data, double[] importance, LinearAlgebra algebra) {
        obstacle(start).ifPresent(reason -> {
            throw new SpecException("this model cannot be refined, because " + reason + ": fit it without refinement");
        });
        this.start = start;
        this.data = data;
        this.importance = importance;
        operator = new Operator(start);
        whitening = new Whitening(start, operator, data, algebra);
        values = operator.values();
        long perStep = values.length + (long) importance.length * operator.size;
        steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, WORK / perStep));
    }

    /** Returns why a model cannot be refined, if there is a reason. */
    static Optional<String> obstacle(KoopmanModel model) {
        long predictors = (long) model.dynamics().size()
                * (1 + model.dynamics().bilinear().size());
        if (model.schema().channels().complex()) {
            return Optional.of("its data is complex");
        } else if (model.dynamics().isContinuous()) {
            return Optional.of("it is continuous in time");
        } else if (model.forcing().isPresent()) {
            return Optional.of("it has a derived input");
        } else if (predictors > MOST_PREDICTORS) {
            return Optional.of("it has " + predictors + " features and products, and the limit is " + MOST_PREDICTORS);
        }
        return Optional.empty();
    }

    /** Lowers the error of runs of this many steps, and returns the root of its mean square. */
    double descend(int horizon, int iterations) {
        RolloutError error = new RolloutError(
                start, operator, data, Run.over(data.pieces(), start.startRows(), horizon, horizon, steps), importance);
        double[] origin = values;
        // The logarithm has the same minimum, and tames a start that all but diverges.
        Minimum minimum = Lbfgs.create()
                .withIterations(iterations)
                .withTolerance(0)
                .minimize(
                        (theta, gradient) -> {
                            double[] byValues = new double[origin.length];
                            double squared = error.evaluate(whitening.values(origin, theta), byValues);
                            double[] byTheta = whitening.pullBack(byValues);
                            Arrays.setAll(gradient, i -> byTheta[i] / squared);
                            return Math.log(squared);
                        },
                        new double[origin.length],
                        new Settling());
        values = whitening.values(origin, minimum.point());
        return Math.exp(minimum.value() / 2);
    }

    /** Returns the model as it is now. */
    KoopmanModel model() {
        return operator.with(values);
    }

    /** Ends a descent at a step that lowers the error by less than a share of it. */
    private static final class Settling implements Lbfgs.Monitor {
        private double last = Double.POSITIVE_INFINITY;

        @Override
        public boolean proceed(int iteration, double[] point, double logarithm) {
            boolean gains = last - logarithm > TOLERANCE;
            last = logarithm;
            return gains;
        }
    }
}
