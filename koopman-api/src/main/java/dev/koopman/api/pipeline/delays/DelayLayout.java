package dev.koopman.api.pipeline.delays;

import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The columns of a summary as lagged copies of a few series. Lags count back from the later row of a pair. */
public final class DelayLayout {
    /** With fewer columns for each series, a QR factorisation is as fast. */
    private static final int MIN_COLUMNS_PER_SERIES = 16;

    /** The products of so many lagged series take about 130 MB. */
    private static final int MAX_COLUMNS = 2048;

    /** scale · (a column of the data) + offset. A constant has the scale 0. */
    public record Series(int place, double scale, double offset) {}

    private record Tap(Series series, int lag) {}

    private final List<Series> series;
    private final int lags;
    private final int[] columns;

    private DelayLayout(List<Tap> taps) {
        Map<Series, Integer> index = new LinkedHashMap<>();
        taps.forEach(tap -> index.putIfAbsent(tap.series, index.size()));
        series = List.copyOf(index.keySet());
        lags = taps.stream().mapToInt(Tap::lag).max().orElse(0);
        columns = taps.stream()
                .mapToInt(tap -> tap.lag * series.size() + index.getOrDefault(tap.series, 0))
                .toArray();
    }

    /** Returns the layout, if the features are real copies and constants and it saves work. */
    public static Optional<DelayLayout> of(Lifting lifting, PairColumns columns, int step) {
        List<Feature> features = lifting.features();
        if (lifting.history() == 0
                || lifting.channels().complex()
                || columns.products() > 0
                || columns.count() > MAX_COLUMNS
                || !features.stream().allMatch(feature -> isInWindow(feature, lifting))) {
            return Optional.empty();
        }
        int inputsAt = lifting.channels().stateWidth();
        List<Tap> taps = new ArrayList<>();
        features.forEach(feature -> taps.add(tap(feature, inputsAt, step)));
        for (int input = 0; input < columns.inputs(); input++) {
            taps.add(new Tap(new Series(inputsAt + input, 1, 0), step));
        }
        for (int feature : columns.next()) {
            taps.add(tap(features.get(feature), inputsAt, 0));
        }
        for (int state = 0; state < columns.states(); state++) {
            taps.add(new Tap(new Series(state, 1, 0), step));
        }
        return Optional.of(new DelayLayout(taps)).filter(DelayLayout::savesWork);
    }

    /** Returns the distinct series. */
    public List<Series> series() {
        return series;
    }

    /** Returns the greatest lag. */
    public int lags() {
        return lags;
    }

    /** Returns each column's lag times the number of series, plus the index of its series. */
    public int[] columns() {
        return columns.clone();
    }

    /**
     * For each row, a QR factorisation costs the square of the number of columns. The products cost the number of
     * series times that of all their lags up to the greatest, which includes the lags that spaced delays skip.
     */
    private boolean savesWork() {
        long size = series.size() * (lags + 1L);
        return size <= MAX_COLUMNS
                && (long) columns.length * columns.length >= MIN_COLUMNS_PER_SERIES * size * series.size();
    }

    private static boolean isInWindow(Feature feature, Lifting lifting) {
        return feature instanceof Feature.Constant
                || (feature instanceof Feature.Copy copy && copy.lag() <= lifting.history());
    }

    private static Tap tap(Feature feature, int inputsAt, int earlier) {
        if (feature instanceof Feature.Copy copy) {
            int place = copy.input() ? inputsAt + copy.channel() : copy.channel();
            return new Tap(new Series(place, copy.scale(), copy.offset().real()), copy.lag() + earlier);
        }
        return new Tap(new Series(0, 0, ((Feature.Constant) feature).value().real()), 0);
    }
}
