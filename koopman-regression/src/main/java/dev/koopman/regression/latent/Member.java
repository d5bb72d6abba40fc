package dev.koopman.regression.latent;

import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One trained network, with the map from measured rows to its state.
 *
 * @param network its shape
 * @param weights its weights, as one column
 * @param encoder from a {@linkplain Sequence#window window} to the state before the step from the window's newest row
 * @param meanState the state's mean over the training runs, as one column
 * @param error the root mean square of free runs from encoded starts, in standard deviations; infinite if one diverges
 */
record Member(StateNetwork network, Matrix weights, Matrix encoder, Matrix meanState, double error) {
    /** The ridge on the encoder for each window, as a share of the mean squared error. Exact data thus gets an exact encoder. */
    private static final double RIDGE = 1e-3;

    /** A fit that has gone further is kept unless it tests this many times worse, since the test also holds the encoder's error. */
    static final double TOLERANCE = 1.1;

    private static final double MIN_RIDGE = 1e-22;
    private static final int MAX_WINDOWS = 8192;

    /** A member that leaves this many standard deviations within so many steps is unstable. */
    private static final double BOUND = 30;

    private static final int ENDURANCE_STEPS = 8192;
    private static final double[] AMPLITUDES = {1, 2, -2};

    /** The error of such a member counts this many times, so that it is kept only where the system itself grows. */
    private static final double UNBOUNDED_HANDICAP = 3;

    /** The runs that test a member begin at this many places in each sequence of a short record, and go to its end. */
    private static final int TEST_STARTS = 4;

    /** Fits the encoder to the states that a training's runs pass through, and tests the result. */
    static Member of(NetworkTraining training, NetworkTraining.Task task, int delays, int horizon) {
        StateNetwork network = training.network();
        double[] weights = Arrays.copyOf(training.point(), network.weights());
        List<double[][]> states = training.states(task);
        List<double[]> windows = new ArrayList<>();
        List<double[]> targets = new ArrayList<>();
        DoubleStream.Builder roots = DoubleStream.builder();
        int stride = (TrainingSet.steps(task.runs()) - 1) / MAX_WINDOWS + 1;
        for (int index = 0; index < states.size(); index++) {
            Sequence run = task.runs().get(index);
            for (int row = delays; row < run.steps(); row += stride) {
                windows.add(run.window(row, delays));
                targets.add(states.get(index)[row]);
                roots.add(run.leastRootWeight(row - delays, row + 1));
            }
        }
        double[] rootWeights = roots.build().toArray();
        Matrix rows = Matrix.of(windows.toArray(double[][]::new)).scaleRows(rootWeights);
        Matrix wanted = Matrix.of(targets.toArray(double[][]::new));
        double ridge = Math.sqrt(rows.rows() * Math.max(MIN_RIDGE, RIDGE * Math.min(1, training.meanSquare(task))));
        Matrix encoder = task.algebra()
                .leastSquares(
                        rows.above(Matrix.identity(rows.columns()).times(ridge)),
                        wanted.scaleRows(rootWeights).above(Matrix.zeros(rows.columns(), network.order())))
                .coefficients()
                .transpose();
        Matrix mean = Matrix.of(
                network.order(),
                1,
                (j, unused) -> Arrays.stream(wanted.column(j)).average().orElseThrow());
        Member untested = new Member(network, Matrix.columnOf(weights), encoder, mean, Double.NaN);
        return new Member(network, untested.weights, encoder, mean, untested.test(task, delays, horizon));
    }

    /** Returns the state before the step from a row. */
    double[] encode(Sequence sequence, int row, int delays) {
        double[] window = sequence.window(row, delays);
        double[] state = new double[network.order()];
        for (int j = 0; j < window.length; j++) {
            for (int i = 0; i < state.length; i++) {
                state[i] += encoder.get(i, j) * window[j];
            }
        }
        return state;
    }

    /** Returns a training of these weights on other runs. Each must have a window of rows before it in its episode. */
    NetworkTraining continued(NetworkTraining.Task task, Prior prior, int delays) {
        Matrix starts = Matrix.of(task.runs().stream()
                .map(run -> Arrays.copyOf(encode(run, 0, delays), task.startSize(network)))
                .toArray(double[][]::new));
        return NetworkTraining.from(network, prior, StateNetwork.flatten(weights, Matrix.zeros(0, 0), starts));
    }

    /** A start that was fitted can hide a growing mode, so this runs the model as it will be used. */
    private double test(NetworkTraining.Task task, int delays, int horizon) {
        List<Sequence> runs = new ArrayList<>();
        for (Sequence sequence : task.data().sequences) {
            int steps = sequence.steps() - delays;
            int starts = Math.min(steps, Math.max(task.data().isShort() ? TEST_STARTS : 1, steps / horizon));
            for (int i = 0; i < starts; i++) {
                int row = delays + (int) ((long) steps * i / starts);
                runs.add(sequence.range(row, Math.min(horizon, sequence.steps() - row)));
            }
        }
        NetworkTraining.Task tests =
                new NetworkTraining.Task(task.data(), runs, task.data().integrating, 0, task.algebra());
        double error = Math.sqrt(continued(tests, Prior.flat(network), delays).meanSquare(tests));
        return !task.data().isShort() || staysBounded(runs, delays) ? error : UNBOUNDED_HANDICAP * error;
    }

    /** A short record hides a slow instability, so this goes on through the inputs of some runs again and again, also amplified. */
    private boolean staysBounded(List<Sequence> runs, int delays) {
        double[] values = weights.column(0);
        double[] features = Arrays.copyOf(encode(runs.get(0), 0, delays), network.width());
        double[] next = new double[network.order() + network.outputs()];
        for (int index = 0, steps = 0; steps < ENDURANCE_STEPS; index++) {
            Sequence run = runs.get(index % runs.size()).amplified(AMPLITUDES[index % AMPLITUDES.length]);
            for (int step = 0; step < run.steps() && steps < ENDURANCE_STEPS; step++, steps++) {
                network.step(values, run, step, features, next);
                System.arraycopy(next, 0, features, 0, network.order());
                for (int i = network.order(); i < next.length; i++) {
                    if (!(Math.abs(next[i]) < BOUND)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }
}
