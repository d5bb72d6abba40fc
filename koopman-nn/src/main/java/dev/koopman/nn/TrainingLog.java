package dev.koopman.nn;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Table;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;

/** What a training run has to tell: its progress, its losses and its setbacks. */
final class TrainingLog {
    private final Progress progress;
    private final long plannedSteps;
    private final List<double[]> rows = new ArrayList<>();
    private long steps;
    private long skipped;
    private int setbacks;

    TrainingLog(Progress progress, long plannedSteps) {
        this.progress = progress;
        this.plannedSteps = plannedSteps;
    }

    void step() {
        steps++;
        report();
    }

    /** Counts planned steps that were not needed. */
    void skip(long count) {
        skipped += count;
        report();
    }

    void record(int horizon, double training, double validation) {
        rows.add(new double[] {(double) steps, horizon, training, validation});
    }

    /** Counts returns to earlier parameters. */
    void setBack(int times) {
        setbacks += times;
    }

    int setbacks() {
        return setbacks;
    }

    Table table(boolean heldOut) {
        List<String> columns =
                List.of("iteration", "horizon", "training", "validation").subList(0, heldOut ? 4 : 3);
        return new Table("loss-history", columns, Matrix.of(rows.size(), columns.size(), (i, j) -> rows.get(i)[j]));
    }

    private void report() {
        progress.update("training", steps + skipped, plannedSteps);
    }
}
