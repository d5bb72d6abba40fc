package dev.koopman.api.table;

import static dev.koopman.api.table.Roles.NONE;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawColumn;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which columns are taken, and for which role, while their roles are given. No column can be taken twice. */
final class ColumnClaims {
    private static final String NO_COLUMN = "none";

    private final TableColumns columns;
    private final ColumnNames names;
    private final Map<Integer, Role> taken = new HashMap<>();

    ColumnClaims(TableColumns columns, ColumnNames names) {
        this.columns = columns;
        this.names = names;
    }

    /** Returns whether an option asks to go without its column. */
    static boolean declines(Optional<String> given) {
        return given.filter(NO_COLUMN::equalsIgnoreCase).isPresent();
    }

    boolean isFree(int column) {
        return !taken.containsKey(column);
    }

    int[] take(Role role, List<String> given) {
        return given.stream()
                .flatMap(name -> columns.group(name).isEmpty()
                        ? Stream.of(names.require(role.flag(), name))
                        : columns.group(name).stream())
                .mapToInt(column -> claim(role, column))
                .toArray();
    }

    int take(Role role, Optional<String> given) {
        if (given.isEmpty() || (declines(given) && names.find(given.get()) == NONE)) {
            return NONE;
        }
        int[] found = take(role, List.of(given.get()));
        if (found.length > 1) {
            throw new DataException(
                    role.flag() + " takes one column, but " + CellRules.quoted(given.get()) + " has " + found.length);
        }
        return found[0];
    }

    int claim(Role role, int column) {
        Role other = taken.put(column, role);
        if (other != null) {
            throw new DataException("the column " + CellRules.quoted(names.get(column)) + " is asked for twice, by "
                    + other.flag() + " and " + role.flag());
        }
        boolean labels = role == Role.EPISODE || role == Role.TIME || role == Role.CHANNEL;
        if (names.type(column) == RawColumn.Type.OTHER || (names.type(column) == RawColumn.Type.TIMESTAMP && !labels)) {
            throw new DataException(
                    "the column " + CellRules.quoted(names.get(column)) + " for " + role.flag() + " holds no numbers");
        }
        return column;
    }

    /** Takes a free column with the first of these stems that one has. Of t and T, the time is t. */
    int takeUsual(Role role, List<String> stems) {
        for (String stem : stems) {
            List<Integer> free = names.areUnnamed() && !stem.equals(Roles.EPISODE)
                    ? List.of()
                    : names.withStem(stem).stream()
                            .filter(this::isFree)
                            .filter(column -> names.type(column) != RawColumn.Type.EMPTY
                                    && names.type(column) != RawColumn.Type.OTHER)
                            .toList();
            if (!free.isEmpty()) {
                return claim(
                        role,
                        free.stream()
                                .filter(column -> names.get(column).startsWith(stem))
                                .findFirst()
                                .orElse(free.get(0)));
            }
        }
        return NONE;
    }

    IntStream free() {
        return IntStream.range(0, names.size()).filter(this::isFree);
    }

    /** Returns the free columns of a type, but for an index. Complex ones go with the real. */
    int[] rest(RawColumn.Type type) {
        return free().filter(column -> !names.isIndex(column))
                .filter(column -> names.type(column) == type
                        || (type == RawColumn.Type.REAL && names.type(column) == RawColumn.Type.COMPLEX))
                .toArray();
    }
}
