package dev.koopman.api.table;

import dev.koopman.api.format.RawColumn;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells the columns that only count or keep time, and those that are all but empty, from measurements. */
final class ColumnTrends {
    /** A wider table is a field, where a few of the many points may drift evenly by chance. */
    private static final int WIDEST = 256;

    /** In a field, a time or a counter is among so many first columns. */
    private static final int LEADING = 2;

    private final ColumnNames names;
    private final Map<Integer, Trend> trends;
    private final int[] numbers;

    /** Looks at the free columns of numbers. */
    ColumnTrends(TableColumns columns, ColumnNames names, ColumnClaims claims, int episode) {
        this.names = names;
        numbers = IntStream.of(claims.rest(RawColumn.Type.REAL))
                .filter(column -> names.type(column) == RawColumn.Type.REAL)
                .limit(names.size() > WIDEST ? LEADING : WIDEST)
                .toArray();
        trends = new TreeMap<>(numbers.length == 0 ? Map.of() : columns.trends(numbers, episode));
    }

    /** Returns whether a column is the only one that ever changes, as the position of a body that coasts is. */
    boolean changesAlone(int column) {
        return names.size() <= WIDEST
                && !isNamedClock(column)
                && IntStream.of(numbers).allMatch(other -> other == column || is(other, Trend.Kind.CONSTANT));
    }

    /** Returns the likeliest time: by its name or unit, else one that rises evenly, with counters last in each case. */
    OptionalInt time() {
        return Stream.<IntPredicate>of(
                        column -> isNamedClock(column) && !counts(column),
                        this::isNamedClock,
                        column -> is(column, Trend.Kind.EVEN) && !counts(column),
                        column -> is(column, Trend.Kind.EVEN))
                .flatMapToInt(test ->
                        trends.keySet().stream().mapToInt(Integer::intValue).filter(test))
                .findFirst();
    }

    boolean isClockOrCounter(int column) {
        return isNamedClock(column)
                || is(column, Trend.Kind.EVEN)
                || (is(column, Trend.Kind.MOSTLY_EVEN) && counts(column));
    }

    boolean is(int column, Trend.Kind kind) {
        Trend trend = trends.get(column);
        return trend != null && trend.kind() == kind;
    }

    private boolean isNamedClock(int column) {
        return trends.containsKey(column)
                && !is(column, Trend.Kind.SINGLE_VALUE)
                && !is(column, Trend.Kind.CONSTANT)
                && names.speaksOfTime(column);
    }

    private boolean counts(int column) {
        return Objects.requireNonNull(trends.get(column)).counts();
    }
}
