package dev.koopman.io.read;

import dev.koopman.api.data.Progress;

/** Interpolates each episode linearly at even times, from its first on. */
final class Resampler implements RowSink {
    /** A grid time this near to a sample, in steps, is that sample's. */
    private static final double SAME = 1e-6;

    private final RowSink sink;
    private final double step;
    private final int timeColumn;
    private final double[] previous;
    private final double[] between;
    private double start;
    private double clock;
    private final double rowStep;
    private long next;

    /** Takes the column of times, or −1 and the step at which the rows then come. */
    Resampler(RowSink sink, double step, int columns, int timeColumn, double rowStep) {
        this.sink = sink;
        this.step = step;
        this.timeColumn = timeColumn;
        this.rowStep = rowStep;
        previous = new double[columns];
        between = new double[columns];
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
            }
            if (timeColumn >= 0) {
                between[timeColumn] = at;
            }
            sink.add(between);
        }
        System.arraycopy(row, 0, previous, 0, row.length);
    }
}
