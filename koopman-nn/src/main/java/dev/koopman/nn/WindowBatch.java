package dev.koopman.nn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Windows on the device, side by side: row k × windows + w is step k of window w. A short window is padded with rows of
 * no weight.
 *
 * @param states (steps + 1) × windows rows
 * @param inputs steps × windows rows, or null for data without inputs
 * @param weights one column, as long as the states
 * @param weight the sum of the weights
 */
record WindowBatch(
        int windows, int steps, NDArray states, @Nullable NDArray inputs, NDArray weights, double weight) {
    /** Groups the windows, in order, into batches of about this many rows. */
    static List<WindowBatch> all(List<Window> windows, int rows, NDManager manager) {
        List<WindowBatch> batches = new ArrayList<>();
        long total = windows.stream().mapToLong(window -> window.steps() + 1).sum();
        long count = (total + rows - 1) / rows;
        long seen = 0;
        int first = 0;
        for (int i = 0; i < windows.size(); i++) {
            seen += windows.get(i).steps() + 1;
            if (seen * count >= total * (batches.size() + 1)) {
                Progress.checkInterrupt();
                batches.add(of(windows.subList(first, i + 1), manager));
                first = i + 1;
            }
        }
        return batches;
    }

    private static WindowBatch of(List<Window> windows, NDManager manager) {
        int count = windows.size();
        int steps = windows.stream().mapToInt(Window::steps).max().orElseThrow();
        double[] weights = new double[(steps + 1) * count];
        for (int w = 0; w < count; w++) {
            double[] own = windows.get(w).weights();
            for (int k = 0; k < own.length; k++) {
                weights[k * count + w] = own[k];
            }
        }
        boolean forced = windows.get(0).episode().inputs().columns() > 0;
        return new WindowBatch(
                count,
                steps,
                interleave(windows, TrainingData.Episode::states, steps, 1, manager),
                forced ? interleave(windows, TrainingData.Episode::inputs, steps, 0, manager) : null,
                manager.create(weights, new Shape(weights.length, 1)),
                Arrays.stream(weights).sum());
    }

    /** A window has {@code extra} more rows of the table than it has steps. */
    private static NDArray interleave(
            List<Window> windows,
            Function<TrainingData.Episode, Matrix> table,
            int steps,
            int extra,
            NDManager manager) {
        int columns = table.apply(windows.get(0).episode()).columns();
        int rows = (steps + extra) * windows.size();
        double[] values = new double[Math.multiplyExact(rows, columns)];
        for (int w = 0; w < windows.size(); w++) {
            Window window = windows.get(w);
            Matrix source = table.apply(window.episode());
            for (int k = 0; k < window.steps() + extra; k++) {
                System.arraycopy(
                        source.row(window.start() + k), 0, values, (k * windows.size() + w) * columns, columns);
            }
        }
        return manager.create(values, new Shape(rows, columns));
    }
}
