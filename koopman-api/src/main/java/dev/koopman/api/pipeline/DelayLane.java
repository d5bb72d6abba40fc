package dev.koopman.api.pipeline;

import dev.koopman.api.features.NamedLifting;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.pipeline.delays.DelayLayout;
import dev.koopman.api.pipeline.delays.LaggedProducts;
import dev.koopman.api.tiling.RowBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lane for unweighted delays, which never forms their columns: it sums {@link LaggedProducts}, and factors those at
 * the end. A run that is shorter than the delays, or whose squares are out of range, goes to the reducer as it is.
 */
final class DelayLane implements Lane {
    /** Within these magnitudes, no product and no error of one overflows or underflows. */
    private static final double MIN_MAGNITUDE = 1e-100;

    private static final double MAX_MAGNITUDE = 1e100;

    /** The rows that are formed at a time for the reducer. Few keep the buffer small for many delays. */
    private static final int PLAIN_ROWS = 64;

    private final Lifting lifting;
    private final List<DelayLayout.Series> series;
    private final int lags;
    private final int[] columns;
    private final int reach;
    private final RowReducer reducer;

    /** The series side by side, from a run's last row backwards. */
    private final double[] values;

    private final double[][] plain;
    private final double[] sums;
    private @Nullable LaggedProducts products;
    private long pairs;

    DelayLane(Lifting lifting, DelayLayout layout, int step, RowReducer reducer, int capacity) {
        this.lifting = lifting;
        this.reducer = reducer;
        series = layout.series();
        lags = layout.lags();
        columns = layout.columns();
        reach = lifting.history() + step;
        values = new double[(capacity + lags) * series.size()];

        plain = new double[columns.length][PLAIN_ROWS];
        sums = new double[(lags + 1) * series.size()];
    }

    @Override
    public void add(RowBuffer buffer, long firstPair) {
        long seen = firstPair;
        int from = buffer.runStart(buffer.carried, reach);
        while (from < buffer.end()) {
            int to = buffer.runEnd(from);
            int rows = to - from;
            seen += rows;
            pairs += rows;
            boolean inRange = readSeries(buffer, from - lags, to);
            addSums(rows);
            // Fewer rows than columns are their own factor, which is smaller than a square.
            if (inRange && rows >= lags && seen > columns.length) {
                addProducts(rows);
            } else {
                addPlainly(buffer, from, rows);
            }
            from = buffer.runStart(to, reach);
        }
    }

    @Override
    public void finish() {
        if (products != null) {
            reducer.add(products.factor(columns));
            products = null;
        }
    }

    @Override
    public double weight() {
        return (double) pairs;
    }

    @Override
    public double[] sums() {
        return Arrays.stream(columns).mapToDouble(column -> sums[column]).toArray();
    }

    /** Each lag's rows are those of the lag before, less the newest and with one older. */
    private void addSums(int rows) {
        int count = series.size();
        for (int a = 0; a < count; a++) {
            double sum = 0;
            for (int age = 0; age < rows; age++) {
                sum += values[age * count + a];
            }
            sums[a] += sum;
            for (int lag = 1; lag <= lags; lag++) {
                sum += values[(rows + lag - 1) * count + a] - values[(lag - 1) * count + a];
                sums[lag * count + a] += sum;
            }
        }
    }

    private boolean readSeries(RowBuffer buffer, int from, int to) {
        boolean inRange = true;
        int count = series.size();
        for (int a = 0; a < count; a++) {
            DelayLayout.Series one = series.get(a);
            double[] column = buffer.columns[one.place()];
            for (int age = 0; age < to - from; age++) {
                double value = one.scale() * column[to - 1 - age] + one.offset();
                values[age * count + a] = value;
                inRange &= Math.abs(value) <= MAX_MAGNITUDE && (Math.abs(value) >= MIN_MAGNITUDE || value == 0);
            }
        }
        return inRange;
    }

    private void addProducts(int rows) {
        if (products == null) {
            products = new LaggedProducts(series.size(), lags, values.length / series.size() - lags);
        }
        products.add(values, rows);
    }

    private void addPlainly(RowBuffer buffer, int from, int rows) {
        for (int done = 0; done < rows; done += PLAIN_ROWS) {
            int count = Math.min(PLAIN_ROWS, rows - done);
            for (int j = 0; j < columns.length; j++) {
                for (int i = 0; i < count; i++) {
                    plain[j][i] = values[(rows - 1 - done - i) * series.size() + columns[j]];
                    if (j < lifting.size() && !Double.isFinite(plain[j][i])) {
                        int row = from + done + i - (reach - lifting.history());
                        throw NamedLifting.notFinite(lifting, buffer.place(row), j, plain[j][i]);
                    }
                }
            }
            reducer.add(plain, count);
        }
    }
}
