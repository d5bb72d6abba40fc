package dev.koopman.cli.report;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.ModeTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How the error of a free run grows with its length, beside that of holding the last value. */
final class HorizonErrors {
    private final KoopmanModel model;
    private final int runs;
    private final double[] errors;
    private final double[] naive;

    HorizonErrors(KoopmanModel model, List<Trajectory> windows) {
        this.model = model;
        runs = windows.size();
        int start = model.startRows();
        int steps = windows.get(0).rows() - start;
        double[] weights = weights(model.schema().channels(), windows);
        errors = new double[steps];
        naive = new double[steps];
        for (Trajectory window : windows) {
            Matrix measured = window.table();
            Matrix predicted = model.simulate(window).table();
            for (int column = 0; column < weights.length; column++) {
                for (int step = 0; step < steps; step++) {
                    double value = measured.get(start + step, column);
                    errors[step] += weights[column] * Math.pow(predicted.get(start + step, column) - value, 2) / runs;
                    naive[step] += weights[column] * Math.pow(measured.get(start - 1, column) - value, 2) / runs;
                }
            }
        }
        Arrays.setAll(errors, step -> Math.sqrt(errors[step]));
        Arrays.setAll(naive, step -> Math.sqrt(naive[step]));
    }

    Element figure() {
        double[] ahead = IntStream.rangeClosed(1, errors.length)
                .mapToDouble(step -> step * model.timeStep())
                .toArray();
        double[] drawn = Arrays.stream(errors).filter(error -> error < 100).toArray();
        Axis time = Axis.linear("horizon (" + ModeTable.timeUnit(model.schema()) + ")", new double[] {0}, ahead)
                .padded(0.02);
        Chart chart = new Chart(
                        "Error against horizon",
                        Chart.HALF,
                        Modes.PLANE_HEIGHT,
                        time,
                        Axis.ofErrors("error over the standard deviation", drawn, naive)
                                .padded(0.02))
                .line("model", "first", Curve.of(ahead, errors))
                .line("last value", "guide", Curve.of(ahead, naive));
        if (ahead.length < 20) {
            chart.dots("", "first", Curve.of(ahead, errors)).dots("", "guide", Curve.of(ahead, naive));
        }
        return chart.figure();
    }

    /** Returns a sentence on what the figure is drawn from. */
    String note() {
        return "The error is the root mean square over the channels and " + Wording.count(runs, "free run")
                + " from starts spread through the data.";
    }

    /** Returns what makes a sum of squares the mean over the channels that vary, each in its standard deviations. */
    private static double[] weights(Channels channels, List<Trajectory> windows) {
        int count = channels.state().size();
        double[] variances = new double[count];
        double values = (double) windows.size() * windows.get(0).rows();
        for (int column = 0; column < channels.stateWidth(); column++) {
            double origin = windows.get(0).table().get(0, column); // Exact for a channel that is constant.
            double sum = 0;
            double squares = 0;
            for (Trajectory window : windows) {
                for (double value : window.table().column(column)) {
                    sum += value - origin;
                    squares += (value - origin) * (value - origin);
                }
            }
            variances[column % count] += squares / values - Math.pow(sum / values, 2);
        }
        long varying = Arrays.stream(variances).filter(variance -> variance > 0).count();
        return IntStream.range(0, channels.stateWidth())
                .mapToDouble(column -> variances[column % count] > 0 ? 1 / (varying * variances[column % count]) : 0)
                .toArray();
    }
}
