package dev.koopman.api.table;

import dev.koopman.api.format.RawColumn;
import java.util.List;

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

    /** Returns the columns that a name stands for, such as the elements of a list, or none. */
    default List<Integer> group(String name) {
        return List.of();
    }
}
