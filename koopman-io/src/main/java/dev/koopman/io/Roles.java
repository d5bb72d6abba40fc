package dev.koopman.io;

import static dev.koopman.io.ColumnNames.NONE;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawColumn;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of a file's columns are the state, the inputs, the time, the episode and the weight. */
final class Roles {
    static final String EPISODE = "episode";

    private static final String NO_COLUMN = "none";
    private static final List<String> TIME_NAMES = List.of("timestamp", "datetime", "time", "date", "t", "year");

    final Source source;
    final ColumnNames names;
    int[] state = {};
    int[] inputs = {};
    int time = NONE;

    /** The times of day, where they are apart from the dates. */
    int timeOfDay = NONE;

    int episode = NONE;
    int weight = NONE;

    private final Settings settings;
    private final Map<Integer, String> taken = new HashMap<>();
    private final List<Warning> warnings = new ArrayList<>();
    private @Nullable Channels renamed;

    private Roles(Source source, Settings settings) {
        this.source = source;
        this.settings = settings;
        if (source.table().columns().isEmpty()) {
            throw new DataException("it has no columns");
        }
        names = new ColumnNames(source.table().columns());
    }

    /** Gives the roles in the first file, from the options and the model if there is one. */
    static Roles ofFirst(Source source, Settings settings) {
        return Failures.naming(source.name(), () -> {
            Roles roles = new Roles(source, settings);
            roles.state = roles.take("--state", settings.state);
            roles.inputs = roles.take("--input", settings.inputs);
            roles.time = roles.take("--time", settings.time);
            roles.episode = roles.take("--episode", settings.episode);
            roles.weight = roles.take("--weight", settings.weight);
            if (settings.model != null) {
                roles.match(settings.model, "the model");
            }
            roles.recognise();
            if (roles.state.length == 0) {
                roles.stateFromTheRest();
            }
            roles.noteRepeats();
            return roles;
        });
    }

    /** Gives the roles in a further file, which must have the channels and the weights of a schema. */
    static Roles ofOther(Source source, Settings settings, Schema wanted, String owner) {
        return Failures.naming(source.name(), () -> {
            Roles roles = new Roles(source, settings);
            if (settings.model != null) {
                roles.state = roles.take("--state", settings.state);
                roles.inputs =
                        roles.take("--input", wanted.channels().inputs().isEmpty() ? List.of() : settings.inputs);
            }
            roles.weight = roles.take("--weight", wanted.weightName().orElse(null));
            roles.match(wanted, owner);
            roles.recognise();
            if (settings.state.isEmpty() && settings.model == null && settings.next == null) {
                roles.note(
                        "left-out-columns",
                        roles.rest(RawColumn.Type.REAL),
                        "left out %s, which " + owner + " does not have");
            }
            return roles;
        });
    }

    /** Returns the schema of the file's rows, before anything is known of their spacing. */
    Schema schema(boolean complex) {
        Channels own = renamed == null ? new Channels(names.of(state), names.of(inputs), false) : renamed;
        Schema schema = Schema.of(own.withComplex(complex));
        schema = time == NONE ? schema : schema.withTimes(nameApart(time, "time", own));
        schema = weight == NONE ? schema : schema.withWeights(names.get(weight));
        return episode == NONE ? schema : schema.withEpisodeName(nameApart(episode, EPISODE, own));
    }

    /** An unnamed column's x1 may be the name that the model has for another. */
    private String nameApart(int column, String otherwise, Channels channels) {
        return names.isIndex(column) || channels.state().contains(names.get(column)) ? otherwise : names.get(column);
    }

    boolean isComplex() {
        return IntStream.concat(IntStream.of(state), IntStream.of(inputs))
                .anyMatch(column -> names.type(column) == RawColumn.Type.COMPLEX);
    }

    /** Returns the unit that the file states for its times, or the empty string. */
    String timeUnit() {
        return ColumnNames.stem(names.get(time)).equals("year") ? "years" : names.unit(time);
    }

    List<Warning> warnings() {
        return warnings;
    }

    private int[] take(String option, List<String> given) {
        return given.stream()
                .mapToInt(name -> claim(option, names.require(option, name)))
                .toArray();
    }

    private int take(String option, @Nullable String given) {
        return given == null || (given.equalsIgnoreCase(NO_COLUMN) && names.find(given) == NONE)
                ? NONE
                : claim(option, names.require(option, given));
    }

    private int claim(String option, int column) {
        String other = taken.put(column, option);
        if (other != null) {
            throw new DataException("the column " + Cells.quoted(names.get(column)) + " is asked for twice, by " + other
                    + " and " + option);
        }
        boolean labels = option.equals("--episode") || option.equals("--time");
        if (names.type(column) == RawColumn.Type.OTHER || (names.type(column) == RawColumn.Type.TIMESTAMP && !labels)) {
            throw new DataException(
                    "the column " + Cells.quoted(names.get(column)) + " for " + option + " holds no numbers");
        }
        return column;
    }

    /** Finds a schema's channels by name, or by position where one side has no names of its own. */
    private void match(Schema wanted, String owner) {
        Channels channels = wanted.channels();
        renamed = channels;
        List<String> state = this.state.length > 0 ? List.of() : channels.state();
        List<String> inputs = this.inputs.length > 0 ? List.of() : channels.inputs();
        List<String> sought = Stream.concat(state.stream(), inputs.stream()).toList();
        List<String> absent =
                sought.stream().filter(name -> names.find(name) == NONE).toList();
        boolean timeAbsent = time == NONE
                && wanted.timeName().filter(name -> names.find(name) == NONE).isPresent();
        int[] found;
        if (names.areUnnamed() && (!absent.isEmpty() || (timeAbsent && names.size() > sought.size()))) {
            found = byPosition(wanted, sought, owner);
        } else if (absent.isEmpty()) {
            found = sought.stream().mapToInt(names::find).toArray();
        } else if (absent.size() == sought.size() && sought.stream().allMatch(name -> name.matches("[xu]\\d+"))) {
            found = byPosition(wanted, sought, owner);
        } else {
            String name = absent.get(0);
            throw new DataException("it has no column " + Cells.quoted(name) + ", which is "
                    + (inputs.contains(name) ? "an input of " : "in the state of ") + owner + ". " + names.offer(name));
        }
        for (int i = 0; i < found.length; i++) {
            claim(i < state.size() ? "--state" : "--input", found[i]);
        }
        this.state = state.isEmpty()
                ? this.state
                : IntStream.of(found).limit(state.size()).toArray();
        this.inputs = channels.inputs().isEmpty() || inputs.isEmpty()
                ? this.inputs
                : IntStream.of(found).skip(state.size()).toArray();
        if (this.state.length != channels.state().size()
                || this.inputs.length != channels.inputs().size()) {
            throw new DataException(owner + " has "
                    + Wording.count(channels.state().size(), "state channel") + " and "
                    + Wording.count(channels.inputs().size(), "input") + ", but the options give " + this.state.length
                    + " and " + this.inputs.length);
        }
        time = remembered("--time", time, settings.time, wanted.timeName());
        episode = remembered("--episode", episode, settings.episode, wanted.episodeName());
    }

    private int remembered(String option, int known, @Nullable String given, Optional<String> name) {
        if (known != NONE || NO_COLUMN.equalsIgnoreCase(given)) {
            return known;
        }
        int column = name.map(names::find).orElse(NONE);
        return column == NONE || taken.containsKey(column) ? NONE : claim(option, column);
    }

    /** Takes the free columns in the order in which tables are written: episode, time, state, inputs. */
    private int[] byPosition(Schema wanted, List<String> sought, String owner) {
        time = time == NONE && settings.time == null ? takeTime() : time;
        episode = episode == NONE && settings.episode == null ? takeNamed("--episode", EPISODE) : episode;
        int[] free = rest(RawColumn.Type.REAL);
        int spare = free.length - sought.size();
        boolean takesTime = time == NONE && wanted.timeName().isPresent() && spare > 0;
        boolean takesEpisode = episode == NONE && wanted.episodeName().isPresent() && spare > (takesTime ? 1 : 0);
        if (spare != (takesTime ? 1 : 0) + (takesEpisode ? 1 : 0)) {
            throw new DataException("its " + Wording.count(free.length, "column") + " (" + Wording.list(names.of(free))
                    + ") cannot be matched with the " + sought.size() + " of " + owner + " (" + Wording.list(sought)
                    + "). Say which is which with --state and --input");
        }
        episode = takesEpisode ? claim("--episode", free[0]) : episode;
        time = takesTime ? claim("--time", free[spare - 1]) : time;
        if (free.length > 1) {
            List<String> order = new ArrayList<>(sought);
            order.addAll(0, takesTime ? List.of(wanted.timeName().orElseThrow()) : List.of());
            order.addAll(0, takesEpisode ? List.of(wanted.episodeName().orElseThrow()) : List.of());
            warn(
                    "columns-by-position",
                    "its columns were taken by position, as " + Wording.list(order) + " of " + owner);
        }
        return IntStream.of(free).skip(spare).toArray();
    }

    /** Finds the episode and the time by their usual names. */
    private void recognise() throws IOException {
        if (episode == NONE && !NO_COLUMN.equalsIgnoreCase(settings.episode)) {
            episode = takeNamed("--episode", EPISODE);
        }
        if (time == NONE && !NO_COLUMN.equalsIgnoreCase(settings.time)) {
            time = takeTime();
            int first = IntStream.range(0, names.size())
                    .filter(column -> !taken.containsKey(column))
                    .findFirst()
                    .orElse(NONE);
            if (time == NONE && first != NONE && Clock.looks(source, first) != Clock.Looks.OTHER) {
                time = claim("--time", first);
                warn("time-column", "took the dates or times in " + Cells.quoted(names.get(time)) + " as the time");
            }
        }
        if (time == NONE) {
            return;
        }
        Clock.Looks looks = Clock.looks(source, time);
        int other = looks == Clock.Looks.DATE ? time + 1 : time - 1;
        if (looks == Clock.Looks.TIME_OF_DAY && (other < 0 || Clock.looks(source, other) != Clock.Looks.DATE)) {
            other = time + 1;
        }
        if (other >= 0 && other < names.size() && !taken.containsKey(other)) {
            Clock.Looks second = Clock.looks(source, other);
            if (looks == Clock.Looks.DATE && second == Clock.Looks.TIME_OF_DAY) {
                timeOfDay = claim("--time", other);
            } else if (looks == Clock.Looks.TIME_OF_DAY && second == Clock.Looks.DATE) {
                timeOfDay = time;
                time = claim("--time", other);
            }
        }
    }

    private int takeTime() {
        int column = NONE;
        for (int i = 0; i < TIME_NAMES.size() && column == NONE; i++) {
            column = takeNamed("--time", TIME_NAMES.get(i));
        }
        return column;
    }

    /** Of t and T, the time is t. */
    private int takeNamed(String option, String stem) {
        List<Integer> free = names.areUnnamed() && !stem.equals(EPISODE)
                ? List.of()
                : names.withStem(stem).stream()
                        .filter(column -> !taken.containsKey(column))
                        .filter(column -> names.type(column) != RawColumn.Type.EMPTY
                                && names.type(column) != RawColumn.Type.OTHER)
                        .toList();
        return free.stream()
                .filter(column -> names.get(column).startsWith(stem))
                .findFirst()
                .or(() -> free.stream().findFirst())
                .map(column -> claim(option, column))
                .orElse(NONE);
    }

    private void stateFromTheRest() {
        int[] index = IntStream.range(0, Math.min(2, names.size()))
                .filter(column -> names.isIndex(column) && !taken.containsKey(column))
                .toArray();
        int[] clocks = TIME_NAMES.stream()
                .filter(stem -> time != NONE && !stem.equals("t") && !names.areUnnamed())
                .flatMap(stem -> names.withStem(stem).stream())
                .filter(column -> !taken.containsKey(column) && names.type(column) == RawColumn.Type.REAL)
                .mapToInt(column -> claim("--time", column))
                .toArray();
        state = rest(RawColumn.Type.REAL);
        if (state.length == 0) {
            throw new DataException("no column of numbers is left for the state. Its columns are "
                    + Wording.list(names.of(IntStream.range(0, names.size()).toArray())) + ": choose with --state");
        }
        if (index.length > 0) {
            warn("left-out-columns", "left out the unnamed index in the first column. To keep it, give --state");
        }
        if (time == NONE && settings.time == null) {
            note(
                    "time-as-state",
                    IntStream.of(state).filter(names::suggestsTime).toArray(),
                    "took %s as state. If that is the time, give --time; if not, --time none");
        }
        note("left-out-columns", clocks, "left out %s as a second time. To keep it, give --state");
        note("left-out-columns", rest(RawColumn.Type.TEXT), "left out the text in %s");
        note("left-out-columns", rest(RawColumn.Type.TIMESTAMP), "left out the dates in %s");
        note("left-out-columns", rest(RawColumn.Type.OTHER), "left out %s, of a type that is not numbers");
        note("left-out-columns", rest(RawColumn.Type.EMPTY), "left out %s, with no values");
    }

    /** Returns the columns of a type that have no role. Complex ones go with the real. */
    private int[] rest(RawColumn.Type type) {
        return IntStream.range(0, names.size())
                .filter(column -> !taken.containsKey(column) && !names.isIndex(column))
                .filter(column -> names.type(column) == type
                        || (type == RawColumn.Type.REAL && names.type(column) == RawColumn.Type.COMPLEX))
                .toArray();
    }

    private void noteRepeats() {
        int[] used = IntStream.concat(IntStream.of(state), IntStream.of(inputs))
                .filter(names::isRepeated)
                .toArray();
        note("repeated-names", used, "names are repeated, so the later ones were numbered; in use: %s");
    }

    private void note(String code, int[] columns, String message) {
        if (columns.length > 0) {
            String listed =
                    Wording.list(names.of(columns).stream().map(Cells::quoted).toList());
            warn(code, message.replace("%s", (columns.length == 1 ? "the column " : "the columns ") + listed));
        }
    }

    private void warn(String code, String message) {
        warnings.add(new Warning(code, source.name() + ": " + message));
    }
}
