package dev.koopman.api.table;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of a table's columns are the state, the inputs, the time, the episode, the weight and the next state. */
public final class Roles {
    /** The place of a column that there is not. */
    public static final int NONE = -1;

    /** The usual name of the episodes' column. */
    public static final String EPISODE = "episode";

    private final ColumnNames names;
    private final Places places;
    private final @Nullable Channels renamed;
    private final boolean complexModel;
    private final List<Warning> warnings;

    /** The columns that have each role. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Places(
            int[] state,
            int[] inputs,
            int[] nextState,
            TimeColumns times,
            int episode,
            int weight,
            int channel,
            int labels) {
        int time() {
            return times.first();
        }
    }

    /** Takes the channels' names if they are a schema's and not the table's own. */
    Roles(ColumnNames names, Places places, @Nullable Channels renamed, boolean complexModel, List<Warning> warnings) {
        this.names = names;
        this.places = places;
        this.renamed = renamed;
        this.complexModel = complexModel;
        this.warnings = List.copyOf(warnings);
    }

    /** Gives the roles from the options, the model if there is one, and the usual names. */
    public static Roles of(TableColumns columns, TableOptions options) {
        return new RoleFinder(columns, options).first();
    }

    /**
     * Gives the roles in a further table, which must have the channels and the weights of a schema.
     *
     * @param owner what to call the schema's table
     * @param notesRest whether columns that the schema lacks are worth a warning
     */
    public static Roles like(
            TableColumns columns, TableOptions options, Schema wanted, String owner, boolean notesRest) {
        return new RoleFinder(columns, options).like(wanted, owner, notesRest);
    }

    /** Gives the roles in a table with a row for each channel and time. Its one column of values is the state. */
    public static Roles ofLongTable(TableColumns columns, TableOptions options, String channel, String value) {
        return new RoleFinder(columns, options).longTable(channel, value);
    }

    /** Returns the roles in which the next state is the state, and no other column is in use. */
    public Roles ofNextState() {
        Places next = new Places(places.nextState, new int[0], new int[0], TimeColumns.ABSENT, NONE, NONE, NONE, NONE);
        return new Roles(names, next, null, complexModel, List.of());
    }

    /** Returns the schema of the table's rows, before anything is known of their spacing. */
    public Schema schema(boolean complex) {
        Channels own = renamed == null ? new Channels(names.of(places.state), names.of(places.inputs), false) : renamed;
        Schema schema = Schema.of(own.withComplex(complex));
        schema = places.time() == NONE ? schema : schema.withTimes(nameApart(places.time(), "time", own));
        schema = places.weight == NONE ? schema : schema.withWeights(names.get(places.weight));
        return places.episode == NONE ? schema : schema.withEpisodeName(nameApart(places.episode, EPISODE, own));
    }

    /** Returns the schema of snapshot pairs that start at the table's rows, before their step is known. */
    public Schema pairSchema(boolean complex) {
        Schema pairs = Schema.of(schema(complex).channels()).asPairs();
        return places.weight == NONE ? pairs : pairs.withWeights(names.get(places.weight));
    }

    /** Returns whether a column in use is complex, or the model is. */
    public boolean isComplex() {
        return channels().anyMatch(column -> names.type(column) == RawColumn.Type.COMPLEX) || complexModel;
    }

    /** Returns the next state's columns, or none. */
    public int[] nextState() {
        return places.nextState.clone();
    }

    /** Returns the column of times, or {@link #NONE}. */
    public int time() {
        return places.time();
    }

    /** Returns all the columns that hold the time. */
    public TimeColumns times() {
        return places.times;
    }

    /** Returns the column that names each row's channel in a long table, or {@link #NONE}. */
    public int channel() {
        return places.channel;
    }

    /** Returns a column of text with no role, which may tell episodes or channels apart, or {@link #NONE}. */
    public int unusedLabels() {
        return places.labels;
    }

    /** Returns the role of each column that has one. */
    public Map<Integer, Role> byColumn() {
        Map<Integer, Role> roles = new HashMap<>();
        IntStream.of(places.state)
                .forEach(column -> roles.put(column, places.channel == NONE ? Role.STATE : Role.VALUE));
        IntStream.of(places.inputs).forEach(column -> roles.put(column, Role.INPUT));
        IntStream.of(places.nextState).forEach(column -> roles.put(column, Role.NEXT_STATE));
        IntStream.range(0, names.size()).filter(places.times::contains).forEach(column -> roles.put(column, Role.TIME));
        roles.put(places.episode, Role.EPISODE);
        roles.put(places.weight, Role.WEIGHT);
        roles.put(places.channel, Role.CHANNEL);
        roles.remove(NONE);
        return roles;
    }

    /** Returns a column's unit, from its name or from the file, or the empty string. */
    public String unit(int column) {
        return names.unit(column);
    }

    /** Returns the column of episode labels, or {@link #NONE}. */
    public int episode() {
        return places.episode;
    }

    /** Returns a column's name, which no other has. */
    public String name(int column) {
        return names.get(column);
    }

    /** Returns what a column holds. */
    public RawColumn.Type type(int column) {
        return names.type(column);
    }

    /** Returns the unit that the table states for times that are numbers, or the empty string. */
    public String timeUnit() {
        return ColumnNames.stem(names.get(places.time())).equals("year") ? "years" : names.unit(places.time());
    }

    /** Returns whether the name of the times says that they are dates. */
    public boolean isTimeNamedDate() {
        String stem = ColumnNames.stem(names.get(places.time()));
        return stem.contains("date") || stem.contains("month");
    }

    /** Returns what was assumed or left out. */
    public List<Warning> warnings() {
        return warnings;
    }

    int[] state() {
        return places.state;
    }

    int[] inputs() {
        return places.inputs;
    }

    int weight() {
        return places.weight;
    }

    private IntStream channels() {
        return IntStream.concat(IntStream.of(places.state), IntStream.of(places.inputs));
    }

    /** An unnamed column's x1 may be the name that the model has for another. */
    private String nameApart(int column, String otherwise, Channels channels) {
        return names.isIndex(column)
                        || places.times.parts().containsValue(column)
                        || channels.state().contains(names.get(column))
                ? otherwise
                : names.get(column);
    }
}
