package dev.koopman.api.pipeline;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.features.NamedLifting;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.tiling.FiniteCheck;
import dev.koopman.api.tiling.RowBuffer;
import java.util.Arrays;

/** The lane for any lifting: it lifts buffers, and forms the columns of their pairs. */
final class PairLane implements Lane {
    private final Lifting lifting;
    private final PairColumns columns;
    private final int weightColumn;
    private final Forgetting forgetting;
    private final Evaluator evaluator;
    private final RowReducer reducer;
    private final FiniteCheck finite;
    private final int[] next;
    private final int planes;
    private final int step;

    /** The features of the buffer's last carried row and its new rows. */
    private final double[][] lifted;

    /** The pairs' columns: all real parts, then all imaginary parts. */
    private final double[][] paired;

    /** The first pair and the number of pairs of each run, where pair i joins lifted rows i + 1 − step and i + 1. */
    private final int[] runs;

    private final double[] rootWeights;
    private final double[] sums;
    private int runCount;
    private double weight;

    PairLane(
            Lifting lifting,
            PairColumns columns,
            int step,
            Schema schema,
            Forgetting forgetting,
            RowReducer reducer,
            int capacity) {
        this.lifting = lifting;
        this.columns = columns;
        this.step = step;
        this.forgetting = forgetting;
        this.reducer = reducer;
        weightColumn = schema.weightColumn();
        planes = lifting.channels().planes();
        next = columns.next();
        evaluator = lifting.evaluator();
        finite = new FiniteCheck(capacity + 1);
        lifted = new double[planes * columns.features()][capacity + 1];
        paired = new double[planes * columns.count()][capacity];
        runs = new int[capacity + 2];
        rootWeights = new double[capacity];
        Arrays.fill(rootWeights, 1);
        sums = new double[Reduction.needsSums(lifting) ? paired.length : 0];
    }

    @Override
    public void add(RowBuffer buffer, long firstPair) {
        int count = findRuns(buffer);
        if (count == 0) {
            return;
        }
        int history = lifting.history();
        evaluator.liftTile(Tile.of(lifting, buffer.columns, history, buffer.end() - history), lifted);
        requireFinite(buffer);
        for (int plane = 0; plane < planes; plane++) {
            gatherPlane(buffer, plane);
        }
        multiplyInputs(count);
        applyWeights(buffer, firstPair, count);
        for (int j = 0; j < sums.length; j++) {
            sums[j] += dot(rootWeights, paired[j], count);
        }
        reducer.add(paired, count);
    }

    @Override
    public double weight() {
        return weight;
    }

    @Override
    public double[] sums() {
        return sums;
    }

    /** Four sums keep the additions from waiting on each other. */
    private static double dot(double[] x, double[] y, int count) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i + 3 < count; i += 4) {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }
        for (; i < count; i++) {
            a += x[i] * y[i];
        }
        return (a + b) + (c + d);
    }

    private int findRuns(RowBuffer buffer) {
        int count = 0;
        runCount = 0;
        int from = buffer.runStart(buffer.carried, lifting.history() + step);
        while (from < buffer.end()) {
            int to = buffer.runEnd(from);
            runs[runCount++] = from - buffer.carried;
            runs[runCount++] = to - from;
            count += to - from;
            from = buffer.runStart(to, lifting.history() + step);
        }
        return count;
    }

    private void requireFinite(RowBuffer buffer) {
        int history = lifting.history();
        if (finite.scan(lifted, buffer.end() - history)) {
            return;
        }
        for (int run = 0; run < runCount; run += 2) {
            for (int i = runs[run] + 1 - step; i <= runs[run] + runs[run + 1]; i++) {
                int column = finite.badColumn(lifted, i);
                if (column >= 0) {
                    throw NamedLifting.notFinite(lifting, buffer.place(history + i), column, lifted[column][i]);
                }
            }
        }
    }

    private void gatherPlane(RowBuffer buffer, int plane) {
        Channels channels = lifting.channels();
        int earlier = buffer.carried - step;
        int features = columns.features();
        int target = plane * columns.count();
        for (int j = 0; j < features; j++) {
            gather(lifted[plane * features + j], 1 - step, paired[target++]);
        }
        for (int j = 0; j < columns.inputs(); j++) {
            gather(buffer.columns[channels.stateWidth() + plane * columns.inputs() + j], earlier, paired[target++]);
        }
        target += columns.products();
        for (int feature : next) {
            gather(lifted[plane * features + feature], 1, paired[target++]);
        }
        for (int j = 0; j < columns.states(); j++) {
            gather(buffer.columns[plane * columns.states() + j], earlier, paired[target++]);
        }
    }

    private void gather(double[] source, int shift, double[] target) {
        int at = 0;
        for (int run = 0; run < runCount; run += 2) {
            int length = runs[run + 1];
            if (length == 1) {
                target[at] = source[runs[run] + shift];
            } else {
                System.arraycopy(source, runs[run] + shift, target, at, length);
            }
            at += length;
        }
    }

    private void multiplyInputs(int count) {
        int features = columns.features();
        int imag = columns.count();
        for (int k = 0; k < columns.products(); k++) {
            int u = features + k / features;
            int z = k % features;
            int product = features + columns.inputs() + k;
            for (int i = 0; i < count; i++) {
                paired[product][i] = paired[u][i] * paired[z][i];
            }
            for (int i = 0; planes == 2 && i < count; i++) {
                paired[product][i] -= paired[imag + u][i] * paired[imag + z][i];
                paired[imag + product][i] = paired[u][i] * paired[imag + z][i] + paired[imag + u][i] * paired[z][i];
            }
        }
    }

    private void applyWeights(RowBuffer buffer, long firstPair, int count) {
        if (weightColumn < 0 && forgetting.factor() == 1) {
            weight += count;
            return;
        }
        if (weightColumn < 0) {
            Arrays.fill(rootWeights, 1);
        } else {
            gather(buffer.columns[weightColumn], buffer.carried - step, rootWeights);
        }
        for (int i = 0; i < count; i++) {
            double pairWeight = rootWeights[i] * forgetting.weightOf(firstPair + i);
            weight += pairWeight;
            rootWeights[i] = Math.sqrt(pairWeight);
        }
        for (double[] column : paired) {
            for (int i = 0; i < count; i++) {
                column[i] *= rootWeights[i];
            }
        }
    }
}
