package dev.koopman.spark;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.io.ReadOptions;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which columns of a table play which role. A column is given by name, or by its position from 1. Immutable. */
public final class TableOptions {
    final Settings settings;

    /** Never changed once an instance holds it. */
    static final class Settings {
        List<String> state = List.of();
        List<String> inputs = List.of();
        List<String> next = List.of();

        @Nullable
        String time;

        @Nullable
        String episode;

        @Nullable
        String weight;

        @Nullable
        Double timeStep;

        @Nullable
        Integer partitions;

        boolean refusesMissing;

        Settings copy() {
            Settings copy = new Settings();
            copy.state = state;
            copy.inputs = inputs;
            copy.next = next;
            copy.time = time;
            copy.episode = episode;
            copy.weight = weight;
            copy.timeStep = timeStep;
            copy.partitions = partitions;
            copy.refusesMissing = refusesMissing;
            return copy;
        }
    }

    private TableOptions(Settings settings) {
        this.settings = settings;
    }

    /** Returns the options that find the time and the episode by their usual names, and take the rest as the state. */
    public static TableOptions defaults() {
        return new TableOptions(new Settings());
    }

    /** Returns these options with the state's columns. With none, it is every numeric column without another role. */
    public TableOptions withState(List<String> columns) {
        return with(changed -> changed.state = List.copyOf(columns));
    }

    /** Returns these options with the inputs' columns. */
    public TableOptions withInputs(List<String> columns) {
        return with(changed -> changed.inputs = List.copyOf(columns));
    }

    /** Returns these options for snapshot pairs: these columns hold each row's state one step later, in its order. */
    public TableOptions withNext(List<String> columns) {
        return with(changed -> changed.next = List.copyOf(columns));
    }

    /** Returns these options with the column of numbers, dates or timestamps that puts the rows in order. */
    public TableOptions withTime(String column) {
        return with(changed -> changed.time = column);
    }

    /** Returns these options with the column that tells the episodes apart, or "none". */
    public TableOptions withEpisode(String column) {
        return with(changed -> changed.episode = column);
    }

    /** Returns these options with a column of weights. A pair of rows counts with the weight of its first. */
    public TableOptions withWeight(String column) {
        return with(changed -> changed.weight = column);
    }

    /** Returns these options with the time from one row to the next, whatever the times say. */
    public TableOptions withTimeStep(double step) {
        if (!(step > 0 && Double.isFinite(step))) {
            throw new SpecException("the time step must be a number above 0, not " + Wording.number(step));
        }
        return with(changed -> changed.timeStep = step);
    }

    /**
     * Returns these options with what happens at a missing sample. The default is to split the episode.
     *
     * @throws SpecException for interpolation, which is not offered on Spark
     */
    public TableOptions withMissing(ReadOptions.Missing missing) {
        if (missing == ReadOptions.Missing.INTERPOLATE) {
            throw new SpecException("missing samples are not interpolated on Spark: fill them in the table first, or"
                    + " give --missing split");
        }
        return with(changed -> changed.refusesMissing = missing == ReadOptions.Missing.FAIL);
    }

    /**
     * Returns these options with the number of partitions that trajectories are sorted into. The default is one for
     * each core, or more to keep each near a million rows and 32 MB. Snapshot pairs stay in the table's partitions.
     */
    public TableOptions withPartitions(int count) {
        if (count < 1) {
            throw new SpecException("the number of partitions must be at least 1, not " + count);
        }
        return with(changed -> changed.partitions = count);
    }

    private TableOptions with(Consumer<Settings> change) {
        Settings changed = settings.copy();
        change.accept(changed);
        return new TableOptions(changed);
    }
}
