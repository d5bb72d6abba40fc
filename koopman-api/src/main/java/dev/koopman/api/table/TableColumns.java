package dev.koopman.api.table;

import dev.koopman.api.format.RawColumn;
import java.util.List;
import java.util.Map;

/** What a source knows of a table's columns before they have roles. */
@FunctionalInterface
public interface TableColumns {
    /** What the first cell of a column looks like. */
    enum Looks {
        DATE,
        TIME_OF_DAY,
        DATE_AND_TIME,
        OTHER
    }

    /** Returns the columns, in the table's order. */
    List<RawColumn> list();

    /** Tells a column of text by its first cell. The default is for a source that parses no dates. */
    default Looks looksOfText(int column) {
        return Looks.OTHER;
    }

    /** Returns whether a column is known to hold different values. The default is for a source that cannot look ahead. */
    default boolean varies(int column) {
        return false;
    }

    /** Returns whether two neighbours among a column's first few cells are equal, as years are beside months. */
    default boolean startsWithRepeats(int column) {
        return false;
    }

    /**
     * Returns the trends of those columns of numbers that have one. The default is for a source that cannot look ahead.
     *
     * @param episode the column of episode labels, or {@link Roles#NONE}
     */
    default Map<Integer, Trend> trends(int[] columns, int episode) {
        return Map.of();
    }

    /** Returns the columns that a name stands for, such as the elements of a list, or none. */
    default List<Integer> group(String name) {
        return List.of();
    }
}
