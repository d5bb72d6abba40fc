package dev.koopman.io;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.io.text.TextOptions;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to read data files. A column is given by its name or by its position from 1. Error messages name each setting by
 * the command-line option that is given with it here. Immutable.
 */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS = new ReadOptions(new Settings());

    private final Settings settings;

    /** What to do at a skipped sample, or a missing value in a column in use. */
    public enum Missing {
        /** End the episode there, start another after it, and warn. */
        SPLIT,
        /** Fill in the straight line between the values on either side, and warn. */
        INTERPOLATE,
        /** Refuse the data. */
        FAIL
    }

    /** How to read a date such as 01/02/2024. */
    public enum DateOrder {
        /** The first of February. */
        DAY_FIRST,
        /** The second of January. */
        MONTH_FIRST
    }

    private ReadOptions(Settings settings) {
        this.settings = settings;
    }

    /** Returns the options that leave everything to the file. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** {@code --state}: the state's columns. The default, or an empty list, is every numeric one with no other role. */
    public ReadOptions withState(List<String> columns) {
        return with(copy -> copy.state = List.copyOf(columns));
    }

    /** {@code --input}: the columns of the control inputs. */
    public ReadOptions withInputs(List<String> columns) {
        return with(copy -> copy.inputs = List.copyOf(columns));
    }

    /** {@code --time}: the column of times, or {@code none}. The default is one named t, time, date or the like. */
    public ReadOptions withTime(String column) {
        return with(copy -> copy.time = column);
    }

    /** {@code --episode}: the column of episode labels, or {@code none}. The default is one named episode. */
    public ReadOptions withEpisode(String column) {
        return with(copy -> copy.episode = column);
    }

    /** {@code --weight}: the column of weights. */
    public ReadOptions withWeight(String column) {
        return with(copy -> copy.weight = column);
    }

    /** {@code --dt}: the time from one row to the next, whatever a column of times says. */
    public ReadOptions withTimeStep(double step) {
        return with(copy -> copy.timeStep = positive("--dt", step));
    }

    /** {@code --resample}: interpolates each episode linearly to rows at this step. */
    public ReadOptions withResampling(double step) {
        return with(copy -> copy.resampling = positive("--resample", step));
    }

    /** {@code --next}: a file with the state one step after each row, which makes the data snapshot pairs. */
    public ReadOptions withNext(Path file) {
        return with(copy -> copy.next = file);
    }

    /** {@code --variable}: the array to read from a file with several. Names with commas between go side by side. */
    public ReadOptions withVariable(String name) {
        return with(copy -> copy.variable = name);
    }

    /** {@code --transpose}: whether time runs along the columns, and each row is a channel. */
    public ReadOptions withTranspose(boolean transpose) {
        return with(copy -> copy.transpose = transpose);
    }

    /** {@code --missing}: what to do about missing samples. The default is to split. */
    public ReadOptions withMissing(Missing missing) {
        return with(copy -> copy.missing = missing);
    }

    /** {@code --encoding}: the encoding of a text file that has no byte-order mark. */
    public ReadOptions withEncoding(Charset encoding) {
        return with(copy -> copy.text = copy.text.withEncoding(encoding));
    }

    /** {@code --delimiter}: what separates the cells of a text file. A space stands for any run of spaces and tabs. */
    public ReadOptions withDelimiter(char delimiter) {
        return with(copy -> copy.text = copy.text.withDelimiter(delimiter));
    }

    /** {@code --decimal}: the decimal mark, a point or a comma. The other may then separate thousands. */
    public ReadOptions withDecimalMark(char mark) {
        return with(copy -> copy.text = copy.text.withDecimalMark(mark));
    }

    /** {@code --header} or {@code --no-header}: whether a text file has a row of names. */
    public ReadOptions withHeader(boolean header) {
        return with(copy -> copy.text = copy.text.withHeader(header));
    }

    /** {@code --date-order day-first|month-first}: how to read dates where the column does not settle it. */
    public ReadOptions withDateOrder(DateOrder order) {
        return with(copy -> copy.dateOrder = order);
    }

    /**
     * Reads the data for a model with this schema. The result has the model's channels in the model's order, found by
     * name, or by position where either side has no names. Its time and episode columns are used if the file has them.
     * Columns that are given explicitly stand in for the model's.
     */
    public ReadOptions forModel(Schema schema) {
        return with(copy -> copy.model = schema);
    }

    /**
     * Sets whether state cells may be empty, as they may in a plan to simulate. They then arrive as NaN, and only
     * missing inputs and skipped samples count as missing.
     */
    public ReadOptions withEmptyState(boolean allowed) {
        return with(copy -> copy.emptyState = allowed);
    }

    /** Sets who hears of the rows that are read, in the stage "reading". */
    public ReadOptions withProgress(Progress progress) {
        return with(copy -> copy.progress = progress);
    }

    /** Sets what the path {@code -} reads, in place of {@link System#in}. It is read to its end, and not closed. */
    public ReadOptions withStandardInput(InputStream input) {
        return with(copy -> copy.standardInput = input);
    }

    Settings settings() {
        return settings.copy();
    }

    private ReadOptions with(Consumer<Settings> change) {
        Settings copy = settings.copy();
        change.accept(copy);
        return new ReadOptions(copy);
    }

    private static double positive(String option, double step) {
        if (!(step > 0 && Double.isFinite(step))) {
            throw new SpecException(option + " must be a number above 0, not " + Wording.number(step));
        }
        return step;
    }

    /** The values behind the options. A null leaves the matter to the file. */
    static final class Settings {
        List<String> state = List.of();
        List<String> inputs = List.of();

        @Nullable
        String time;

        @Nullable
        String episode;

        @Nullable
        String weight;

        @Nullable
        Double timeStep;

        @Nullable
        Double resampling;

        @Nullable
        Path next;

        @Nullable
        String variable;

        boolean transpose;
        Missing missing = Missing.SPLIT;
        TextOptions text = TextOptions.DETECT;

        @Nullable
        DateOrder dateOrder;

        @Nullable
        Schema model;

        boolean emptyState;
        Progress progress = Progress.NONE;

        @Nullable
        InputStream standardInput;

        private Settings copy() {
            Settings copy = new Settings();
            copy.state = state;
            copy.inputs = inputs;
            copy.time = time;
            copy.episode = episode;
            copy.weight = weight;
            copy.timeStep = timeStep;
            copy.resampling = resampling;
            copy.next = next;
            copy.variable = variable;
            copy.transpose = transpose;
            copy.missing = missing;
            copy.text = text;
            copy.dateOrder = dateOrder;
            copy.model = model;
            copy.emptyState = emptyState;
            copy.progress = progress;
            copy.standardInput = standardInput;
            return copy;
        }
    }
}
