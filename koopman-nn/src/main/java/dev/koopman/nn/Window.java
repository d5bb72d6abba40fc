package dev.koopman.nn;

import java.util.ArrayList;
import java.util.List;

/** Consecutive steps of an episode, which the loss predicts from their first row. */
record Window(TrainingData.Episode episode, int start, int steps) {
    /** Windows overlap until they have this many rows: below it, an evaluation costs mostly overhead. */
    private static final int ENOUGH_ROWS = 4096;

    /**
     * Lays windows over episodes. An episode that is shorter than the horizon gives one short window. At the full
     * horizon every pair of rows is in a window; at a shorter one, windows need be no more numerous than there.
     */
    static List<Window> over(List<TrainingData.Episode> episodes, int horizon, int lookahead) {
        long pairs = episodes.stream().mapToLong(TrainingData.Episode::steps).sum();
        int stride = (int) Math.min(lookahead, 1 + pairs * (horizon + 1) / ENOUGH_ROWS);
        List<Window> windows = new ArrayList<>();
        for (TrainingData.Episode episode : episodes) {
            int steps = Math.min(horizon, episode.steps());
            int last = episode.steps() - steps;
            for (int start = 0; start <= last; start += stride) {
                windows.add(new Window(episode, start, steps));
            }
            if (stride <= horizon && last % stride != 0) {
                windows.add(new Window(episode, last, steps));
            }
        }
        return windows;
    }

    /** Returns the weight of each row: the least of those of the pairs that lead to it. */
    double[] weights() {
        double[] weights = new double[steps + 1];
        weights[0] = episode.weights().get(start, 0);
        for (int k = 1; k <= steps; k++) {
            weights[k] = Math.min(weights[k - 1], episode.weights().get(start + k - 1, 0));
        }
        return weights;
    }
}
