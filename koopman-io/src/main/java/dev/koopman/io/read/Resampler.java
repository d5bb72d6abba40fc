package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;

/** Interpolates each episode linearly at even times, from its first on. */
final class Resampler implements RowSink {
    /** A grid time this near to a sample, in steps, is that sample's. */
    private static final double SAME = 1e-6;

    private final RowSink sink;
    private final double step;
    private final int timeColumn;
    private final int firstInput;
    private final int heldInputs;
    private final double[] previous;
    private final double[] between;
    private double start;
    private double clock;
    private final double rowStep;
    private long next;

    /** Takes the step at which rows without times come, and whether inputs keep their last values instead. */
    Resampler(RowSink sink, double step, Schema schema, double rowStep, boolean holdsInputs) {
        this.sink = sink;
        this.step = step;
        this.rowStep = rowStep;
        timeColumn = schema.timeColumn();
        firstInput = schema.channels().stateWidth();
        heldInputs = holdsInputs ? schema.channels().width() - firstInput : 0;
        previous = new double[schema.columns()];
        between = new double[schema.columns()];
    }

    @Override
    public void start(String label) {
        sink.start(label);
        next = 0;
        clock = 0;
    }

    @Override
    public void add(double[] row) {
        double time = timeColumn < 0 ? rowStep * clock++ : row[timeColumn];
        double before = timeColumn < 0 ? time - rowStep : previous[timeColumn];
        start = next == 0 ? time : start;
        double near = SAME * step + 4 * Math.ulp(time);
        for (double at = start + (double) next * step; at <= time + near; at = start + (double) ++next * step) {
            Progress.checkInterrupt();
            if (at >= time - near) {
                System.arraycopy(row, 0, between, 0, row.length);
            } else {
                RowSink.blend(previous, row, (at - before) / (time - before), between);
                System.arraycopy(previous, firstInput, between, firstInput, heldInputs);
            }
            if (timeColumn >= 0) {
                between[timeColumn] = at;
            }
            sink.add(between);
        }
        System.arraycopy(row, 0, previous, 0, row.length);
    }
}
