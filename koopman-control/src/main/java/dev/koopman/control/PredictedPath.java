package dev.koopman.control;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/** The run of a nonlinear model over the horizon under some inputs, and its cost. One thread's, and it allocates nothing. */
final class PredictedPath {
    /**
     * A run ends where a channel is this many training ranges further from its target than at the start. A dictionary says
     * nothing of the system out there, and its slopes soon overflow.
     */
    private static final double MAX_STRAY = 3;

    /** The inputs by step, s before each step and after the last, and x after each. */
    final double[][] inputs;

    final double[][] states;
    final double[][] channels;

    /** T (x − r) after each step, for the T of the {@link WeighedOutputs}. */
    final double[][] errors;

    /** P (s − s*) after the last step, for the P of a terminal cost. */
    final double[] terminalGradient;

    /** The steps that were taken before the run strayed, and at least the first if that is finite. */
    int length;

    private final Horizon horizon;
    private final DisturbanceObserver observer;
    private final Target target;
    private final double[][] toOutputs;
    private final double[][] terminal;
    private final double[] start;
    private final double[] miss;
    private final double[] terminalMiss;
    private double cost;

    /** Takes the rows of T, and those of P, which has none without a terminal cost. */
    PredictedPath(
            Horizon horizon, DisturbanceObserver observer, Target target, double[][] toOutputs, double[][] terminal) {
        this.horizon = horizon;
        this.observer = observer;
        this.target = target;
        this.toOutputs = toOutputs;
        this.terminal = terminal;
        inputs = new double[horizon.steps][horizon.inputs];
        states = new double[horizon.steps + 1][observer.space.size];
        channels = new double[horizon.steps][target.state.length];
        errors = new double[horizon.steps][toOutputs.length];
        terminalGradient = new double[terminal.length];
        terminalMiss = new double[observer.space.size];
        start = new double[target.state.length];
        miss = new double[target.state.length];
    }

    /** Runs from the latest state. The inputs come step after step, and the reference is as a {@link Planner} takes it. */
    void run(double[] planned, double[][] reference) {
        Vectors.copy(observer.state, states[0]);
        observer.read(states[0], start);
        cost = 0;
        for (int step = 0; step < horizon.steps; step++) {
            System.arraycopy(planned, step * horizon.inputs, inputs[step], 0, horizon.inputs);
            cost += inputCost(step);
        }
        for (length = 0; length < horizon.steps; length++) {
            observer.step(states[length], inputs[length], states[length + 1]);
            observer.read(states[length + 1], channels[length]);
            double[] wanted = reference.length == 0 ? target.state : reference[Math.min(length, reference.length - 1)];
            if (!Vectors.isFinite(states[length + 1]) || (length > 0 && strays(channels[length], wanted))) {
                return;
            }
            cost += stateCost(length, wanted);
        }
        if (horizon.riccati) {
            cost += terminalCost(reference);
        }
    }

    /** Returns whether it goes further than another run or, going as far, costs no more, up to a share of that cost. */
    boolean improvesOn(PredictedPath other, double share) {
        return length != other.length ? length > other.length : cost <= other.cost * (1 - share);
    }

    /** Returns x after each step, with NaN where the run has strayed. */
    Matrix predictedChannels() {
        return Matrix.of(horizon.steps, start.length, (step, i) -> step < length ? channels[step][i] : Double.NaN);
    }

    private boolean strays(double[] reached, double[] wanted) {
        for (int i = 0; i < reached.length; i++) {
            double width = horizon.plant.width(i);
            double allowed = MAX_STRAY * width + Math.abs(start[i] - wanted[i]);
            if (width > 0 && Math.abs(reached[i] - wanted[i]) > allowed) {
                return true;
            }
        }
        return false;
    }

    private double inputCost(int step) {
        double sum = 0;
        for (int i = 0; i < horizon.inputs; i++) {
            sum += (inputs[step][i] - target.input[i]) * inputGradient(step, i);
        }
        return sum;
    }

    /** Returns an entry of γᵏ R (u − u*). */
    double inputGradient(int step, int input) {
        double sum = 0;
        for (int j = 0; j < horizon.inputs; j++) {
            sum += horizon.inputWeight.get(input, j) * (inputs[step][j] - target.input[j]);
        }
        return horizon.discounts[step] * sum;
    }

    private double stateCost(int step, double[] wanted) {
        Vectors.copy(channels[step], miss);
        Vectors.addMultiple(-1, wanted, miss);
        double sum = 0;
        for (int k = 0; k < toOutputs.length && step < horizon.weighedSteps; k++) {
            errors[step][k] = Vectors.dot(toOutputs[k], miss, miss.length);
            sum += horizon.discounts[step + 1] * errors[step][k] * errors[step][k];
        }
        for (int i : horizon.bounded) {
            double excess = channels[step][i] - horizon.limits.states().clamp(i, channels[step][i]);
            sum += horizon.limits.penalties()[i] * excess * excess;
        }
        return sum;
    }

    private double terminalCost(double[][] reference) {
        if (reference.length == 0) {
            observer.space.hold(target.leading, target.input, terminalMiss);
        } else {
            observer.space.encode(
                    target.window(reference[Math.min(reference.length, horizon.steps) - 1]), terminalMiss);
        }
        for (int j = 0; j < terminalMiss.length; j++) {
            terminalMiss[j] = states[horizon.steps][j] - terminalMiss[j];
        }
        Arrays.fill(terminalGradient, 0);
        Vectors.addProduct(1, terminal, terminalMiss, terminalGradient);
        return Vectors.dot(terminalGradient, terminalMiss, terminalMiss.length);
    }
}
