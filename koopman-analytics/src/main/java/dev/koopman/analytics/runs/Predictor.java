package dev.koopman.analytics.runs;

import java.util.Arrays;

/** Gives the state after each step of a run: a model's {@link Simulator}, or a naive guess. */
public interface Predictor {
    /** Returns the predictor that holds the last measured row of a run, for a state of this many doubles. */
    static Predictor lastValue(int width) {
        return lastSeason(width, 1);
    }

    /** Returns the predictor that repeats the last so many measured rows of a run. */
    static Predictor lastSeason(int width, int rows) {
        double[] state = new double[width];
        return (run, step) -> {
            Arrays.setAll(state, place -> run.segment().get(run.start() + 1 - rows + step % rows, place));
            return state;
        };
    }

    /** Returns the state after a step, counted from 0. A run's steps are asked for in order. The array may be reused. */
    double[] predict(Run run, int step);
}
