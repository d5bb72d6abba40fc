package dev.koopman.analytics.adjoint;

import dev.koopman.analytics.runs.Run;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Simulator;
import dev.koopman.api.data.Progress;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.linalg.optimize.Objective;
import java.util.Arrays;
import java.util.List;

/**
 * The mean squared error of free runs, as a function of an {@link TrainableOperator}'s free rows. Each run goes forward and keeps
 * its features; the adjoint then goes back through the same steps, so a gradient costs a few runs whatever the number
 * of parameters. It belongs to one thread.
 */
final class RolloutError implements Objective {
    private final TrainableOperator operator;
    private final Sample data;
    private final List<Run> runs;
    private final double[] errorWeights;
    private final boolean relift;
    private final Evaluator lifting;
    private final Evaluator readout;
    private final int lead;
    private final int width;
    private final int longest;

    /** For each step: its predictors, and the features that it gives. */
    private final double[][] predictors;

    private final double[][] advanced;

    /** A run's rows, newest first, so that each window is a slice; and the derivative by each of their values. */
    private final double[] line;

    private final double[] byLine;
    private final double[] window;
    private final double[] byWindow;
    private final double[] state;
    private final double[] features;
    private final double[] byAdvanced;
    private final double[] byPredictors;
    private double weight;

    RolloutError(KoopmanModel model, TrainableOperator operator, Sample data, List<Run> runs, double[] errorWeights) {
        this.operator = operator;
        this.data = data;
        this.runs = runs;
        this.errorWeights = errorWeights;
        relift = model.rollout() == Rollout.RELIFT;
        lifting = model.lifting().evaluator();
        readout = model.readout().evaluator();
        lead = Simulator.inputLead(model);
        width = model.schema().channels().width();
        longest = runs.stream().mapToInt(Run::steps).max().orElse(0);
        predictors = new double[longest][operator.predictors];
        advanced = new double[longest][operator.size];
        line = new double[(longest + model.startRows()) * width];
        byLine = new double[line.length];
        window = new double[model.startRows() * width];
        byWindow = new double[window.length];
        state = new double[errorWeights.length];
        features = new double[operator.size];
        byAdvanced = new double[operator.size];
        byPredictors = new double[operator.predictors];
    }

    @Override
    public double evaluate(double[] values, double[] gradient) {
        double sum = 0;
        weight = 0;
        for (Run run : runs) {
            Progress.checkInterrupt();
            sum += forward(run, values);
            if (!Double.isFinite(sum)) {
                return Double.POSITIVE_INFINITY;
            }
            backward(run, values, gradient);
        }
        Arrays.setAll(gradient, i -> gradient[i] / weight);
        return sum / weight;
    }

    List<Run> runs() {
        return runs;
    }

    /** Returns the error in a double of the state after a step of the last run that went {@link #forward}. */
    double miss(Run run, int step, int place) {
        return line[at(step + 1) + place] - run.segment().get(run.start() + step + 1, place);
    }

    /** Returns the factor on that error's square. */
    double weight(Run run, int step, int place) {
        return data.weight(run.segment(), run.start() + step) * errorWeights[place];
    }

    /** Writes the derivatives of a double of the state after a step of that run: by the values in this step alone, and by its window. */
    void differentiate(double[] values, int step, int place, double[] byValues, double[] byRows) {
        Arrays.setAll(state, i -> i == place ? 1 : 0);
        Arrays.fill(byAdvanced, 0);
        Arrays.fill(byValues, 0);
        readout.pullBack(advanced[step], state, byAdvanced);
        operator.pullBack(values, predictors[step], byAdvanced, byValues, byPredictors);
        pullBackToWindow(step, byRows);
    }

    /** Returns where the row that lies this many steps after a run's start begins in the line. */
    private int at(int step) {
        return (longest - step) * width;
    }

    /** Returns the run's squared error, and leaves its derivative by each predicted state in {@link #byLine}. */
    double forward(Run run, double[] values) {
        run.segment().window(run.start(), data.schema().channels(), lead, window);
        System.arraycopy(window, 0, line, at(0), window.length);
        double sum = 0;
        for (int step = 0; step < run.steps() && Double.isFinite(sum); step++) {
            int row = run.start() + step;
            boolean lifts = relift || step == 0;
            if (lifts) {
                System.arraycopy(line, at(step), window, 0, window.length);
                lifting.lift(window, features);
            }
            double[] p = predictors[step];
            System.arraycopy(lifts ? features : advanced[step - 1], 0, p, 0, operator.size);
            for (int i = 0; i < operator.inputs; i++) {
                p[operator.size + i] = run.segment().get(row + lead, state.length + i);
                line[at(step) + state.length + i] = p[operator.size + i];
            }
            operator.multiplyOut(p);
            operator.apply(values, p, advanced[step]);
            readout.lift(advanced[step], state);
            System.arraycopy(state, 0, line, at(step + 1), state.length);
            double share = data.weight(run.segment(), row);
            weight += share;
            for (int place = 0; place < state.length; place++) {
                double miss = state[place] - run.segment().get(row + 1, place);
                sum += share * errorWeights[place] * miss * miss;
                byLine[at(step + 1) + place] = 2 * share * errorWeights[place] * miss;
            }
        }
        return sum;
    }

    private void backward(Run run, double[] values, double[] gradient) {
        Arrays.fill(byAdvanced, 0);
        for (int step = run.steps() - 1; step >= 0; step--) {
            System.arraycopy(byLine, at(step + 1), state, 0, state.length);
            readout.pullBack(advanced[step], state, byAdvanced);
            operator.pullBack(values, predictors[step], byAdvanced, gradient, byPredictors);
            if (!relift) {
                System.arraycopy(byPredictors, 0, byAdvanced, 0, operator.size);
            } else if (step > 0) {
                Arrays.fill(byAdvanced, 0);
                throughLifting(step);
            }
        }
    }

    /** Passes the derivative by a step's features on to the predicted rows in its window. */
    private void throughLifting(int step) {
        pullBackToWindow(step, byWindow);
        for (int lag = 0; lag < step && lag * width < window.length; lag++) {
            for (int place = 0; place < state.length; place++) {
                byLine[at(step - lag) + place] += byWindow[lag * width + place];
            }
        }
    }

    private void pullBackToWindow(int step, double[] byRows) {
        System.arraycopy(byPredictors, 0, features, 0, operator.size);
        System.arraycopy(line, at(step), window, 0, window.length);
        Arrays.fill(byRows, 0);
        lifting.pullBack(window, features, byRows);
    }
}
