package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.Roles;
import dev.koopman.api.table.Trend;
import dev.koopman.api.table.Trend.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Trend}s of columns, a stretch of rows at a time. It reads on only while some column has one. */
final class TrendScan {
    private static final int STRETCH = 1024;

    /** Fewer steps than this may be even by chance. */
    private static final int MIN_STEPS = 8;

    /** The share of steps that must be alike. The rest may be gaps and restarts. */
    private static final double MOST = 0.9;

    /** The share of a step by which the steps of a clock may waver. */
    private static final double WAVER = 0.1;

    /** Steps that waver jump across their whole range at once, and those of a smooth curve take more rows than this. */
    private static final double ROWS_TO_CROSS = 3;

    private final MissingCodes codes;
    private final int episode;
    private final List<Column> open;

    /** For each row of the stretch, the one before it in its episode, or −1. */
    private final int[] previous = new int[STRETCH];

    private final Map<String, Integer> lastOfEpisode = new HashMap<>();
    private int filled;
    private long rows;

    private static final class Column {
        final int index;
        final double[] values = new double[STRETCH];
        long present;
        double step;

        @Nullable
        Kind kind;

        boolean refuted;

        Column(int index) {
            this.index = index;
        }
    }

    private TrendScan(int[] columns, int episode, MissingCodes codes) {
        this.codes = codes;
        this.episode = episode;
        open = new ArrayList<>(IntStream.of(columns).mapToObj(Column::new).toList());
    }

    static Map<Integer, Trend> of(RawTable table, int[] columns, int episode, MissingCodes codes) throws IOException {
        TrendScan scan = new TrendScan(columns, episode, codes);
        table.rewind();
        for (Chunk chunk = table.next(); chunk != null; chunk = scan.isSettled() ? null : table.next()) {
            scan.add(chunk);
        }
        scan.judge();
        Map<Integer, Trend> trends = new HashMap<>();
        for (Column column : scan.open) {
            Kind kind = column.present <= (scan.rows > MIN_STEPS ? 1 : 0) ? Kind.SINGLE_VALUE : column.kind;
            if (kind != null) {
                trends.put(column.index, new Trend(kind, Math.abs(column.step) == 1));
            }
        }
        return trends;
    }

    /** A constant column matters only beside one that has a trend. */
    private boolean isSettled() {
        return open.stream().allMatch(column -> column.kind == Kind.CONSTANT);
    }

    private void add(Chunk chunk) {
        for (int from = 0; from < chunk.rows() && !open.isEmpty(); ) {
            Progress.checkInterrupt();
            int count = Math.min(STRETCH - filled, chunk.rows() - from);
            for (Column column : open) {
                try {
                    chunk.numbers(column.index, from, count, column.values, filled);
                } catch (DataException badCell) {
                    column.refuted = true; // It is refused later, if the column is in use.
                }
            }
            for (int k = 0; k < count; k++, filled++) {
                String label = episode == Roles.NONE ? null : chunk.text(episode, from + k);
                previous[filled] = Objects.requireNonNullElse(lastOfEpisode.put(label, filled), -1);
            }
            from += count;
            if (filled == STRETCH) {
                judge();
            }
        }
    }

    private void judge() {
        for (Column column : open) {
            double[] values = column.values;
            column.present += presentValues(values);
            double[] steps = IntStream.range(0, filled)
                    .filter(row -> previous[row] >= 0)
                    .mapToDouble(row -> values[row] - values[previous[row]])
                    .filter(Double::isFinite)
                    .toArray();
            if (steps.length >= MIN_STEPS) {
                double largest = Arrays.stream(values, 0, filled)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
                judge(column, steps, 4 * Math.ulp(largest));
            }
        }
        rows += filled;
        open.removeIf(column -> column.refuted || (column.kind == null && column.present > 1));
        filled = 0;
        lastOfEpisode.clear();
    }

    private long presentValues(double[] values) {
        double[] copy = values.clone(); // A counter passes through the codes, so its steps are taken with them.
        codes.blank(copy, filled);
        return Arrays.stream(copy, 0, filled)
                .filter(value -> !Double.isNaN(value))
                .count();
    }

    private static void judge(Column column, double[] steps, double rounding) {
        boolean still = Arrays.stream(steps).allMatch(step -> step == 0);
        if (column.kind == Kind.CONSTANT || (column.kind == null && still)) {
            column.kind = still ? Kind.CONSTANT : null;
            column.refuted |= !still;
            return;
        }
        double usual = Arrays.stream(steps).sorted().toArray()[steps.length / 2];
        long rises = Arrays.stream(steps).filter(step -> step > 0).count();
        boolean even = usual != 0
                && isEven(steps, usual, rounding)
                && column.kind != Kind.RISING
                && (column.kind == null || Math.abs(usual / column.step - 1) < 0.5);
        if (even) {
            column.kind = rises == steps.length && column.kind != Kind.MOSTLY_EVEN ? Kind.EVEN : Kind.MOSTLY_EVEN;
        } else {
            column.kind = (double) rises >= MOST * steps.length ? Kind.RISING : null;
        }
        column.refuted |= column.kind == null && column.present > 1;
        column.step = column.step == 0 ? usual : column.step;
    }

    /** Steps are even if they are equal, or rounded to two values, or waver a little; a slow curve's are not. */
    private static boolean isEven(double[] steps, double usual, double rounding) {
        double[] regular = Arrays.stream(steps)
                .filter(step -> Math.abs(step / usual - 1) < 0.5)
                .toArray();
        if (regular.length < MOST * steps.length) {
            return false;
        }
        double least = Arrays.stream(regular).min().orElseThrow();
        double most = Arrays.stream(regular).max().orElseThrow();
        double jump = IntStream.range(1, regular.length)
                .mapToDouble(k -> Math.abs(regular[k] - regular[k - 1]))
                .max()
                .orElse(0);
        boolean twoValues =
                Arrays.stream(regular).allMatch(step -> step - least <= rounding || most - step <= rounding);
        return twoValues || (most - least <= WAVER * Math.abs(usual) && ROWS_TO_CROSS * jump >= most - least);
    }
}
