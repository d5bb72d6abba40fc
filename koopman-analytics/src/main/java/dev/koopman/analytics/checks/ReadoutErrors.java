package dev.koopman.analytics.checks;

import dev.koopman.analytics.runs.Segment;
import dev.koopman.analytics.runs.Simulator;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;

/** The weighted error of reading each channel back from its own features, beside that channel's variation. */
final class ReadoutErrors {
    /** A channel whose variance is under this share of its squared mean is constant, and has no error to compare. */
    private static final double STEADY = 1e-16;

    private final double[] squaredErrors;
    private final double[] variations;

    /** The running mean of each double of the state. */
    private final double[] means;

    private double weight;

    ReadoutErrors(KoopmanModel model, Trajectories sample) {
        int channels = model.schema().channels().state().size();
        int width = model.schema().channels().width();
        squaredErrors = new double[channels];
        variations = new double[channels];
        means = new double[model.schema().channels().stateWidth()];
        Evaluator lifting = model.lifting().evaluator();
        Evaluator readout = model.readout().evaluator();
        int lead = Simulator.inputLead(model);
        int history = model.lifting().history();
        double[] window = new double[(history + 1) * width];
        double[] features = new double[model.readout().channels().width()];
        double[] rebuilt = new double[means.length];
        for (Trajectory stretch : sample.episodes()) {
            Segment rows = Segment.of(stretch);
            double[] weights = stretch.weights();
            for (int row = history; row < stretch.rows() - 1; row++) {
                rows.window(row, model.schema().channels(), lead, window);
                lifting.lift(window, features);
                readout.lift(features, rebuilt);
                add(window, rebuilt, weights[row]);
            }
        }
    }

    /** Returns a channel's root-mean-square error over its standard deviation, or 0 if it is constant. */
    double of(int channel) {
        double size = 0;
        for (int place = channel; place < means.length; place += variations.length) {
            size += weight * means[place] * means[place];
        }
        return variations[channel] > STEADY * size ? Math.sqrt(squaredErrors[channel] / variations[channel]) : 0;
    }

    /** Returns the same of all channels together, in the data's units. */
    double overall() {
        double variation = Arrays.stream(variations).sum();
        return variation > 0 ? Math.sqrt(Arrays.stream(squaredErrors).sum() / variation) : 0;
    }

    private void add(double[] state, double[] rebuilt, double rowWeight) {
        if (rowWeight <= 0) {
            return;
        }
        weight += rowWeight;
        for (int place = 0; place < means.length; place++) {
            double error = rebuilt[place] - state[place];
            double deviation = state[place] - means[place];
            means[place] += deviation * rowWeight / weight;
            squaredErrors[place % variations.length] += rowWeight * error * error;
            variations[place % variations.length] += rowWeight * deviation * (state[place] - means[place]);
        }
    }
}
