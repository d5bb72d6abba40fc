package dev.koopman.arrow;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.arrow.format.VectorChunk;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of a table's columns are the state, the inputs, the time, the episode and the weight. */
final class Roles {
    static final int NONE = -1;

    private static final List<String> TIME_NAMES = List.of("timestamp", "datetime", "time", "date", "t", "year");
    private static final Pattern WITH_UNIT = Pattern.compile("(?s)(.*?\\S)\\s*[(\\[]([^()\\[\\]]{1,40})[)\\]]");
    private static final String PANDAS_INDEX = "__index_level_0__";

    final int time;
    final int episode;
    final Schema schema;
    final List<Warning> warnings = new ArrayList<>();

    private final VectorChunk table;
    private final List<RawColumn> columns;
    private final List<String> stems;
    private final BitSet taken = new BitSet();

    /** For each column of a block, the table's column, and whether it is the imaginary parts. */
    private final int[] origins;

    private final BitSet imaginary = new BitSet();

    Roles(VectorChunk table, Settings settings) {
        this.table = table;
        columns = table.columns();
        stems = columns.stream().map(column -> stem(column.name())).toList();
        int[] state = numbers("the state", settings.state);
        int[] inputs = numbers("the inputs", settings.inputs);
        int[] weight = settings.weight == null ? new int[0] : new int[] {one("the weight", settings.weight)};
        int givenTime = label("the time", settings.time);
        int givenEpisode = label("the episode", settings.episode);
        episode = settings.episode == null ? named(List.of("episode")) : givenEpisode;
        time = settings.time == null ? usualTime() : givenTime;
        IntStream.of(weight).forEach(column -> require("the weight", column, Set.of(RawColumn.Type.REAL)));
        if (time != NONE && type(time) != RawColumn.Type.REAL && type(time) != RawColumn.Type.TIMESTAMP) {
            throw new DataException("the times in " + quoted(time) + " are neither numbers nor Arrow timestamps."
                    + " Convert them, or say withTime(\"none\")");
        }
        state = state.length > 0 ? state : rest();
        boolean complex = IntStream.concat(IntStream.of(state), IntStream.of(inputs))
                .anyMatch(column -> type(column) == RawColumn.Type.COMPLEX);
        schema = schema(new Channels(names(state), names(inputs), complex), weight);
        origins = new int[schema.columns()];
        int next = 0;
        for (int[] group : List.of(state, inputs)) {
            for (int plane = 0; plane < schema.channels().planes(); plane++) {
                System.arraycopy(group, 0, origins, next, group.length);
                imaginary.set(next, next + group.length, plane == 1);
                next += group.length;
            }
        }
        if (time != NONE) {
            origins[next++] = time;
        }
        System.arraycopy(weight, 0, origins, next, weight.length);
    }

    /** Copies from the table's column that a block's column comes from. */
    void copy(Chunk chunk, int place, int from, int count, double[] target, int offset) {
        if (imaginary.get(place)) {
            chunk.imaginaryParts(origins[place], from, count, target, offset);
        } else {
            chunk.numbers(origins[place], from, count, target, offset);
        }
    }

    /** Returns the table's column that a block's column comes from. */
    int origin(int place) {
        return origins[place];
    }

    RawColumn.Type type(int column) {
        return columns.get(column).type();
    }

    /** Returns the unit that the table states for times that are numbers, or the empty string. */
    String timeUnit() {
        if (stems.get(time).equals("year")) {
            return "years";
        }
        Matcher parts = WITH_UNIT.matcher(name(time));
        return parts.matches() ? parts.group(2).strip() : columns.get(time).unit();
    }

    /** Returns {@code row 14, column "level"} for a row that counts from 0. */
    String place(long row, int column) {
        return "row " + (row + 1) + ", column " + quoted(column);
    }

    private Schema schema(Channels channels, int[] weight) {
        Set<String> seen = new HashSet<>();
        taken.stream().filter(column -> !seen.add(name(column))).findFirst().ifPresent(column -> {
            throw new DataException("two columns in use are named " + quoted(column) + ": rename one");
        });
        Schema plain = Schema.of(channels);
        plain = time == NONE ? plain : plain.withTimes(name(time));
        plain = episode == NONE ? plain : plain.withEpisodeName(name(episode));
        return weight.length == 0 ? plain : plain.withWeights(name(weight[0]));
    }

    private int[] numbers(String role, List<String> given) {
        int[] found = given.stream()
                .flatMap(name -> find(role, name).stream())
                .mapToInt(this::claim)
                .toArray();
        IntStream.of(found)
                .forEach(column -> require(role, column, Set.of(RawColumn.Type.REAL, RawColumn.Type.COMPLEX)));
        return found;
    }

    private int label(String role, @Nullable String given) {
        if (given == null || (given.equalsIgnoreCase("none") && !stems.contains("none"))) {
            return NONE;
        }
        int column = one(role, given);
        require(role, column, Set.of(RawColumn.Type.REAL, RawColumn.Type.TEXT, RawColumn.Type.TIMESTAMP));
        return column;
    }

    private int one(String role, String given) {
        List<Integer> found = find(role, given);
        if (found.size() > 1) {
            throw new DataException(role + " is one column, but \"" + given + "\" has " + found.size());
        }
        return claim(found.get(0));
    }

    private List<Integer> find(String role, String given) {
        if (!table.columnsOf(given).isEmpty()) {
            return table.columnsOf(given);
        }
        int[] found = where(column -> name(column).equals(given));
        String stem = stem(given);
        boolean hasUnit = WITH_UNIT.matcher(given).matches();
        if (found.length == 0) {
            found = where(column -> (hasUnit && WITH_UNIT.matcher(name(column)).matches())
                    ? name(column).equalsIgnoreCase(given)
                    : stems.get(column).equals(stem));
        }
        if (found.length > 1) {
            throw new DataException("\"" + given + "\" may mean any of the columns " + Wording.list(names(found))
                    + ": give the exact name, or the position");
        }
        if (found.length == 1) {
            return List.of(found[0]);
        }
        if (given.matches("[1-9]\\d{0,8}") && Integer.parseInt(given) <= columns.size()) {
            return List.of(Integer.parseInt(given) - 1);
        }
        throw new DataException("the table has no column \"" + given + "\" for " + role + ". Its columns are "
                + Wording.list(names(where(column -> true))));
    }

    /** Of t and T, the time is t. */
    private int named(List<String> usual) {
        for (String stem : usual) {
            int[] found = where(column -> !taken.get(column)
                    && stems.get(column).equals(stem)
                    && type(column) != RawColumn.Type.EMPTY
                    && type(column) != RawColumn.Type.OTHER);
            if (found.length > 0) {
                return claim(IntStream.of(found)
                        .filter(column -> name(column).startsWith(stem))
                        .findFirst()
                        .orElse(found[0]));
            }
        }
        return NONE;
    }

    private int usualTime() {
        int column = named(TIME_NAMES);
        int first = taken.nextClearBit(0);
        if (column == NONE && first < columns.size() && type(first) == RawColumn.Type.TIMESTAMP) {
            warnings.add(new Warning("time-column", "took the dates or times in " + quoted(first) + " as the time"));
            return claim(first);
        }
        return column;
    }

    private int[] rest() {
        IntPredicate secondTime =
                column -> time != NONE && !stems.get(column).equals("t") && TIME_NAMES.contains(stems.get(column));
        int[] state = where(column -> !taken.get(column)
                && (type(column) == RawColumn.Type.REAL || type(column) == RawColumn.Type.COMPLEX)
                && !name(column).equals(PANDAS_INDEX)
                && !secondTime.test(column));
        if (state.length == 0) {
            throw new DataException("no column of numbers is left for the state. The columns are "
                    + Wording.list(names(where(column -> true))));
        }
        IntStream.of(state).forEach(taken::set);
        int[] left = where(column -> !taken.get(column));
        if (left.length > 0) {
            warnings.add(new Warning(
                    "left-out-columns",
                    "left out " + Wording.list(names(left)) + ", as no measurement. To choose, use withState"));
        }
        return state;
    }

    private int claim(int column) {
        if (taken.get(column)) {
            throw new DataException("the column " + quoted(column) + " is asked for twice");
        }
        taken.set(column);
        return column;
    }

    private void require(String role, int column, Set<RawColumn.Type> allowed) {
        if (!allowed.contains(type(column))) {
            throw new DataException("the column " + quoted(column) + " for " + role + " holds no numbers that suit it");
        }
    }

    private int[] where(IntPredicate test) {
        return IntStream.range(0, columns.size()).filter(test).toArray();
    }

    private String name(int column) {
        String name = columns.get(column).name().strip();
        return name.isEmpty() ? "x" + (column + 1) : name;
    }

    private List<String> names(int[] chosen) {
        return IntStream.of(chosen).mapToObj(this::name).toList();
    }

    private String quoted(int column) {
        return "\"" + name(column) + "\"";
    }

    /** Returns a name in lower case and without a unit in brackets. */
    private static String stem(String name) {
        Matcher parts = WITH_UNIT.matcher(name.strip());
        return (parts.matches() ? parts.group(1) : name.strip()).toLowerCase(Locale.ROOT);
    }
}
