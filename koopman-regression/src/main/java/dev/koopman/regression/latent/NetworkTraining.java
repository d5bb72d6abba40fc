package dev.koopman.regression.latent;

import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.linalg.optimize.LevenbergMarquardt;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One network on its way down the error of some runs, a round of iterations at a time. Immutable, so a cache can keep it.
 *
 * @param network its shape
 * @param prior on its weights
 * @param descent its weights and the runs' starts, with the optimiser's state
 * @param rounds how many are done
 * @param idleRounds how many in a row have gained next to nothing
 */
record NetworkTraining(StateNetwork network, Prior prior, LevenbergMarquardt descent, int rounds, int idleRounds) {
    /** The iterations between two settings of the penalty, and two checks for progress. */
    static final int ROUND = 10;

    /** A round that leaves more than this share of the sum of squares is idle, and so many such rounds end the descent. */
    private static final double IDLE = 0.999;

    private static final int PATIENCE = 2;

    /** A mean squared error below this is rounding. */
    private static final double EXACT = 1e-26;

    /** Errors that last longer than this many steps count as lasting this long. */
    private static final double MAX_CORRELATION_TIME = 100;

    /** The noise on the state, over the root mean square error. So it fades as the fit improves. */
    private static final double STATE_NOISE = 3;

    /** A linear model needs only enough noise to show an unstable mode, and more would damp a resonance. */
    private static final double LINEAR_STATE_NOISE = 0.5;

    /** The precision of a whitened start. It keeps one from running away unseen. */
    private static final double PENALTY_ON_START = 0.1;

    /**
     * What a training is judged on.
     *
     * @param data the rows
     * @param runs the part of them that is run
     * @param summed the outputs whose error is that of their running sum
     * @param decay the strength of the penalty
     * @param algebra the backend
     */
    record Task(TrainingSet data, List<Sequence> runs, List<Integer> summed, double decay, LinearAlgebra algebra) {
        int startSize(StateNetwork network) {
            return network.order() + summed.size();
        }

        /** Returns the errors without a penalty. */
        OutputError errors(StateNetwork network) {
            return new OutputError(network, data, runs, summed, Regulariser.none(network), algebra);
        }
    }

    static NetworkTraining from(StateNetwork network, double[] point) {
        return from(network, Prior.flat(network), point);
    }

    static NetworkTraining from(StateNetwork network, Prior prior, double[] point) {
        return new NetworkTraining(network, prior, LevenbergMarquardt.from(point), 0, 0);
    }

    double[] point() {
        return descent.point();
    }

    boolean isFinished() {
        return idleRounds >= PATIENCE;
    }

    /** Returns the mean squared error of an output at a step, which is infinite if a run diverges. */
    double meanSquare(Task task) {
        return task.errors(network).value(point(), Double.POSITIVE_INFINITY)
                / TrainingSet.steps(task.runs)
                / network.outputs();
    }

    /** Returns the training after up to so many more rounds. */
    NetworkTraining advance(Task task, int count) {
        NetworkTraining training = this;
        for (int round = 0; round < count && !training.isFinished(); round++) {
            training = training.round(task, ROUND);
        }
        return training;
    }

    /** Returns the state before each step of each run, as {@code [step][entry]}. */
    List<double[][]> states(Task task) {
        OutputError errors = task.errors(network);
        double[] point = point();
        return IntStream.range(0, task.runs.size())
                .mapToObj(index -> {
                    double[][] states = new double[task.runs.get(index).steps()][network.order()];
                    errors.run(point, index, (step, features, unused) -> {
                        System.arraycopy(features, 0, states[step], 0, network.order());
                        return true;
                    });
                    return states;
                })
                .toList();
    }

    /** The prior is weighed against the errors, so it fades as the fit improves, and leaves exact data exact. */
    NetworkTraining round(Task task, int iterations) {
        double variance = meanSquare(task);
        if (!(variance > EXACT && Double.isFinite(variance))) {
            return new NetworkTraining(network, prior, descent, rounds + 1, PATIENCE);
        }
        double[] point = point();
        double[] penalty = new double[point.length];
        double size = !task.data.isShort() ? 0 : network.units() == 0 ? LINEAR_STATE_NOISE : STATE_NOISE;
        double noise = variance * correlationTime(task);
        Arrays.setAll(
                penalty,
                j -> j < network.weights()
                        ? noise * task.decay * prior.precision().get(j, 0)
                        : (j - network.weights()) % task.startSize(network) < network.order()
                                ? variance * PENALTY_ON_START
                                : 0);
        OutputError error = new OutputError(
                network,
                task.data,
                task.runs,
                task.summed,
                new Regulariser(
                        penalty,
                        Arrays.copyOf(prior.centre().column(0), point.length),
                        prior.moves().stream()
                                .mapToDouble(move -> size * Math.sqrt(Math.min(1, variance) * move))
                                .toArray()),
                task.algebra);
        LevenbergMarquardt next = descent.advance(error, iterations);
        boolean idle = error.value(next.point(), Double.POSITIVE_INFINITY)
                > IDLE * error.value(point, Double.POSITIVE_INFINITY);

        return new NetworkTraining(
                network,
                prior,
                next.isStalled() ? LevenbergMarquardt.from(next.point()) : next,
                rounds + 1,
                idle ? idleRounds + 1 : 0);
    }

    /** Returns how many errors in a row tell as much as an independent one, if they follow an autoregression of the first order. */
    private double correlationTime(Task task) {
        OutputError errors = task.errors(network);
        double[] point = point();
        double[] last = new double[network.outputs()];
        double[] squaresOfSumsAndChanges = new double[2];
        for (int index = 0; index < task.runs.size(); index++) {
            errors.run(point, index, (step, unused, present) -> {
                for (int i = 0; i < last.length; i++) {
                    squaresOfSumsAndChanges[0] += (present[i] + last[i]) * (present[i] + last[i]);
                    squaresOfSumsAndChanges[1] += (present[i] - last[i]) * (present[i] - last[i]);
                    last[i] = present[i];
                }
                return true;
            });
        }
        return Math.max(1, Math.min(MAX_CORRELATION_TIME, squaresOfSumsAndChanges[0] / squaresOfSumsAndChanges[1]));
    }
}
