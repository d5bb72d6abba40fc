package dev.koopman.arrow;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The roles of an Arrow table's columns, as the command line's data options give them. A column is given by its name
 * or by its position from 1. The name of a fixed-size list or a struct stands for all its elements. Immutable.
 */
public final class ArrowOptions {
    final Settings settings;

    /** What to do at a skipped sample, or at a null or NaN in a column in use. */
    public enum Missing {
        /** End the episode there and start another, with a warning. */
        SPLIT,
        /** Refuse the data. */
        FAIL
    }

    /** Never changed once an {@code ArrowOptions} holds it. */
    static final class Settings {
        List<String> state = List.of();
        List<String> inputs = List.of();

        @Nullable
        String time;

        @Nullable
        String episode;

        @Nullable
        String weight;

        double timeStep = Double.NaN;
        boolean uneven;
        Missing missing = Missing.SPLIT;
    }

    private ArrowOptions(Settings settings) {
        this.settings = settings;
    }

    /** Returns the options that find the time and the episode by their usual names, and take the rest as the state. */
    public static ArrowOptions defaults() {
        return new ArrowOptions(new Settings());
    }

    /** Returns these options with the state's columns. The default is every numeric column that has no other role. */
    public ArrowOptions withState(List<String> columns) {
        return with(copy -> copy.state = List.copyOf(columns));
    }

    /** Returns these options with the columns of the control inputs. */
    public ArrowOptions withInputs(List<String> columns) {
        return with(copy -> copy.inputs = List.copyOf(columns));
    }

    /** Returns these options with the column of times, or with "none" to have no column taken for it. */
    public ArrowOptions withTime(String column) {
        return with(copy -> copy.time = column);
    }

    /** Returns these options with the column that tells episodes apart, or with "none". */
    public ArrowOptions withEpisode(String column) {
        return with(copy -> copy.episode = column);
    }

    /** Returns these options with the column of weights. */
    public ArrowOptions withWeight(String column) {
        return with(copy -> copy.weight = column);
    }

    /** Returns these options with the time from one row to the next. A column of times must agree with it. */
    public ArrowOptions withTimeStep(double step) {
        if (!(step > 0 && Double.isFinite(step))) {
            throw new SpecException("the time step must be a number above 0, not " + Wording.number(step));
        }
        return with(copy -> copy.timeStep = step);
    }

    /** Returns these options for times that are uneven, so that no step is a gap. A stream may not show it in time. */
    public ArrowOptions withUnevenTimes(boolean areUneven) {
        return with(copy -> copy.uneven = areUneven);
    }

    /** Returns these options with what to do about missing samples. The default is {@link Missing#SPLIT}. */
    public ArrowOptions withMissing(Missing action) {
        return with(copy -> copy.missing = action);
    }

    private ArrowOptions with(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.state = settings.state;
        copy.inputs = settings.inputs;
        copy.time = settings.time;
        copy.episode = settings.episode;
        copy.weight = settings.weight;
        copy.timeStep = settings.timeStep;
        copy.uneven = settings.uneven;
        copy.missing = settings.missing;
        change.accept(copy);
        return new ArrowOptions(copy);
    }
}
