package dev.koopman.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.io.text.Cells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/** Which of a table's columns are the state, the inputs, the time, the episode, the weight and the next state. */
final class Roles {
    static final int NONE = -1;

    private static final List<String> TIME_NAMES = List.of("timestamp", "datetime", "time", "date", "t", "year");
    private static final Pattern WITH_UNIT = Pattern.compile("(?s)(.*?\\S)\\s*[(\\[]([^()\\[\\]]{1,40})[)\\]]");

    /** The table with its columns named by {@link #alias}, since users' names may hold dots or be repeated. */
    final Dataset<Row> table;

    final List<Integer> state;
    final List<Integer> inputs;
    final List<Integer> next;
    final int time;
    final int episode;
    final int weight;
    final List<Warning> warnings = new ArrayList<>();

    private final List<String> names;
    private final List<DataType> types;
    private final Map<Integer, String> taken = new HashMap<>();

    Roles(Dataset<Row> original, TableOptions options) {
        names = Stream.of(original.columns()).map(String::strip).toList();
        types = Stream.of(original.schema().fields())
                .map(field -> field.dataType())
                .toList();
        if (names.isEmpty()) {
            throw new DataException("the table has no columns");
        }
        table = original.toDF(all().map(Roles::alias).toArray(String[]::new));
        List<Integer> chosen = take("--state", options.state());
        inputs = take("--input", options.inputs());
        next = take("--next-state", options.nextState());
        weight = take("--weight", options.weight().orElse(null));
        int givenTime = take("--time", options.time().orElse(null));
        episode = options.episode().orElse(null) == null
                ? recognise("--episode", List.of("episode"))
                : take("--episode", options.episode().orElse(null));
        time = options.time().orElse(null) == null ? recognise("--time", TIME_NAMES) : givenTime;
        if (next.isEmpty() && time == NONE) {
            throw new DataException("the rows of a table on Spark have no order, so it needs a time: choose among "
                    + Wording.list(names) + " with --time, or give snapshot pairs with --next-state");
        }
        state = chosen.isEmpty() ? rest() : chosen;
        if (!next.isEmpty() && next.size() != state.size()) {
            throw new DataException("--next-state gives " + Wording.count(next.size(), "column") + ", but the state is "
                    + Wording.list(names(state)) + ": pairs need as many in each");
        }
    }

    static String alias(int column) {
        return "c" + column;
    }

    static DataException noRows() {
        return new DataException("the table has no rows of numbers");
    }

    /** Returns the channels and the weights. */
    Schema schema() {
        Schema schema = Schema.of(new Channels(names(state), names(inputs), false));
        return weight == NONE ? schema : schema.withWeights(name(weight));
    }

    String name(int column) {
        return names.get(column);
    }

    List<String> names(List<Integer> columns) {
        return columns.stream().map(names::get).toList();
    }

    DataType type(int column) {
        return types.get(column);
    }

    /** Returns a column as doubles. Text stays text, so that {@link Layout} can name a bad cell. */
    Column values(int column) {
        return type(column) instanceof StringType
                ? col(alias(column))
                : col(alias(column)).cast(DataTypes.DoubleType);
    }

    Column labels() {
        return episode == NONE ? lit("1") : col(alias(episode)).cast(DataTypes.StringType);
    }

    String timeUnit() {
        return stem(name(time)).equals("year") ? "years" : unit(name(time));
    }

    private List<Integer> take(String option, List<String> given) {
        return given.stream().map(name -> claim(option, find(option, name))).toList();
    }

    private int take(String option, @Nullable String given) {
        return given == null || (given.equalsIgnoreCase("none") && !names.contains(given))
                ? NONE
                : claim(option, find(option, given));
    }

    /** Finds a name as it is, or else in another case or spacing, or with a unit on one side only, or a position. */
    private int find(String option, String given) {
        String wanted = given.strip();
        List<Integer> found =
                all().filter(column -> name(column).equals(wanted)).toList();
        if (found.isEmpty()) {
            found = all().filter(column -> stem(name(column)).equals(stem(wanted)))
                    .filter(column -> unit(wanted).isEmpty()
                            || unit(name(column)).isEmpty()
                            || unit(wanted).equalsIgnoreCase(unit(name(column))))
                    .toList();
        }
        if (found.size() > 1) {
            throw new DataException(Cells.quoted(given) + " may mean any of the columns " + Wording.list(names(found))
                    + ": give the exact name, or the position");
        }
        return found.stream()
                .findFirst()
                .or(() -> all().filter(column -> wanted.equals(Integer.toString(column + 1)))
                        .findFirst())
                .orElseThrow(() -> new DataException("the table has no column " + Cells.quoted(given) + " for " + option
                        + ". " + Wording.alternatives(given, names)));
    }

    private int claim(String option, int column) {
        String other = taken.put(column, option);
        if (other != null) {
            throw new DataException(
                    "the column " + Cells.quoted(name(column)) + " is asked for twice, by " + other + " and " + option);
        }
        DataType type = type(column);
        boolean numbers = type instanceof NumericType || type instanceof BooleanType || type instanceof StringType;
        if (!numbers && !option.equals("--episode") && !(option.equals("--time") && Clock.isCalendar(type))) {
            throw new DataException("the column " + Cells.quoted(name(column)) + " for " + option
                    + " holds no numbers, but " + type.simpleString());
        }
        return column;
    }

    /** Takes the first of the usual names that is free. Of t and T, the time is t. */
    private int recognise(String option, List<String> stems) {
        for (String stem : stems) {
            List<Integer> found =
                    free().filter(column -> stem(name(column)).equals(stem)).toList();
            if (!found.isEmpty()) {
                return claim(
                        option,
                        found.stream()
                                .filter(column -> name(column).startsWith(stem))
                                .findFirst()
                                .orElse(found.get(0)));
            }
        }
        return NONE;
    }

    /** Returns the free columns of numbers. Spark reads one from CSV as text if a single cell says NA. */
    private List<Integer> rest() {
        boolean hasText = free().anyMatch(column -> type(column) instanceof StringType);
        List<Row> head = hasText ? Jobs.run(() -> table.takeAsList(500)) : List.of();
        if (hasText && head.isEmpty()) {
            throw noRows();
        }
        List<Integer> numeric = free().filter(column -> !isIndexOrClock(name(column)))
                .filter(column -> type(column) instanceof NumericType
                        || (type(column) instanceof StringType && 10 * countNumbers(head, column) >= head.size()))
                .toList();
        if (numeric.isEmpty()) {
            throw new DataException("no column of numbers is left for the state. The table's columns are "
                    + Wording.list(names) + ": choose with --state");
        }
        List<String> others = free().filter(column -> !numeric.contains(column))
                .map(column -> Cells.quoted(name(column)))
                .toList();
        if (!others.isEmpty()) {
            warnings.add(new Warning(
                    "left-out-columns",
                    "left out " + Wording.list(others) + ", as an index, a second time or not numbers. To choose the"
                            + " columns, give --state"));
        }
        return numeric;
    }

    /** Spark calls a first column without a name _c0. */
    private static boolean isIndexOrClock(String name) {
        return name.matches("_c0|Unnamed: 0|__index_level_0__")
                || (TIME_NAMES.contains(stem(name)) && !stem(name).equals("t"));
    }

    private static long countNumbers(List<Row> rows, int column) {
        return rows.stream()
                .filter(row -> !row.isNullAt(column) && Layout.isNumber(row.getString(column)))
                .count();
    }

    private Stream<Integer> all() {
        return IntStream.range(0, names.size()).boxed();
    }

    private Stream<Integer> free() {
        return all().filter(column -> !taken.containsKey(column));
    }

    private static String stem(String name) {
        Matcher parts = WITH_UNIT.matcher(name);
        return (parts.matches() ? parts.group(1) : name).replaceAll("\\s+", " ").toLowerCase(Locale.ROOT);
    }

    private static String unit(String name) {
        Matcher parts = WITH_UNIT.matcher(name);
        return parts.matches() ? parts.group(2).strip() : "";
    }
}
