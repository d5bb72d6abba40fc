package dev.koopman.api.data;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One episode in memory: a row for each sample, with its state and optionally its inputs, time and weight. Immutable.
 */
public final class Trajectory implements DataSource {
    /** Times count as even when none lies further than this share of a step from its place on the grid. */
    private static final double EVEN_TOLERANCE = 1e-6;

    private final Schema schema;
    private final String label;
    private final Matrix table;
    private final List<Warning> warnings;

    /** The table is real, and has the schema's columns. */
    Trajectory(Schema schema, String label, Matrix table, List<Warning> warnings) {
        this.schema = schema;
        this.label = label;
        this.table = table;
        this.warnings = warnings;
    }

    /** Copies {@code states[time][channel]}. */
    public static Trajectory of(double[][] states) {
        return of(Matrix.of(states));
    }

    /** Takes a real or complex matrix with a row for each sample and a column for each channel. */
    public static Trajectory of(Matrix states) {
        Channels channels = Channels.of(states.columns(), 0).withComplex(states.isComplex());
        return new Trajectory(Schema.of(channels), "1", planes(states, channels), List.of());
    }

    /** Takes a real table whose columns are those of the schema's blocks. */
    public static Trajectory of(Schema schema, Matrix table) {
        if (table.isComplex() || table.columns() != schema.columns()) {
            throw new DataException("the schema needs a real table of " + Wording.count(schema.columns(), "column")
                    + ", not " + table.shape());
        }
        return new Trajectory(schema, "1", table, List.of());
    }

    /** Returns this trajectory with {@code inputs[time][channel]}, as {@link #withInputs(Matrix)} does. */
    public Trajectory withInputs(double[][] inputs) {
        return withInputs(Matrix.of(inputs));
    }

    /**
     * Returns this trajectory with inputs. The input of row k acts between rows k and k + 1, so the last row's acts only
     * in a forecast. It may be left out, and is then zero.
     */
    public Trajectory withInputs(Matrix inputs) {
        Matrix padded = inputs.rows() == rows() - 1 ? inputs.above(Matrix.zeros(1, inputs.columns())) : inputs;
        requireRows(padded.rows(), "inputs");
        Channels channels = schema.channels().withComplex(schema.channels().complex() || inputs.isComplex());
        if (channels.inputs().size() != inputs.columns()) {
            channels = channels.withInputs(Channels.numbered("u", inputs.columns()));
        }
        Matrix rest = table.columnRange(schema.channels().width(), table.columns());
        return with(
                schema.withChannels(channels),
                planes(states(), channels).beside(planes(padded, channels)).beside(rest));
    }

    /** Returns this trajectory with a rising time for each row. The step, and whether it is even, follow from them. */
    public Trajectory withTimes(double... times) {
        requireRows(times.length, "times");
        double step = times.length < 2 ? 0 : (times[times.length - 1] - times[0]) / (times.length - 1);
        boolean even = true;
        for (int k = 0; k < times.length; k++) {
            if (!Double.isFinite(times[k]) || (k > 0 && times[k] <= times[k - 1])) {
                throw new DataException("row " + (k + 1) + " has the time " + Wording.number(times[k])
                        + ": times must be finite and rise");
            }
            even &= Math.abs(times[k] - times[0] - k * step) <= EVEN_TOLERANCE * step + 4 * Math.ulp(times[k]);
        }
        Schema timed = schema.withTimes(schema.timeName().orElse("t"));
        if (times.length > 1) {
            timed = even ? timed.withTimeStep(step) : timed.withUnevenTimes(step);
        }
        return with(timed, withColumn(timed.timeColumn(), schema.timeColumn() >= 0, times));
    }

    /** Returns this trajectory with rows evenly spaced at a step. It must not have times that say otherwise. */
    public Trajectory withTimeStep(double step) {
        Schema stepped = schema.withTimeStep(step);
        if (schema.timeColumn() >= 0
                && rows() > 1
                && (schema.sampling() == Schema.Sampling.UNEVEN || !sameStep(step, schema.timeStep()))) {
            throw new DataException(
                    "episode " + label + " has times that do not fit the time step " + Wording.number(step));
        }
        return with(stepped, table);
    }

    /** Returns this trajectory with a weight for each row. A pair of rows counts with the weight of its first. */
    public Trajectory withWeights(double... weights) {
        requireRows(weights.length, "weights");
        Schema weighted = schema.withWeights(schema.weightName().orElse("weight"));
        return with(weighted, withColumn(weighted.weightColumn(), schema.weightColumn() >= 0, weights));
    }

    /** Returns this trajectory with names for its state's channels. */
    public Trajectory withStateNames(String... names) {
        Channels channels = schema.channels();
        return with(
                schema.withChannels(channels.withState(checked(names, channels.state(), channels.inputs()))), table);
    }

    /** Returns this trajectory with names for its inputs. */
    public Trajectory withInputNames(String... names) {
        Channels channels = schema.channels();
        return with(
                schema.withChannels(channels.withInputs(checked(names, channels.inputs(), channels.state()))), table);
    }

    /** Returns this trajectory under another label. */
    public Trajectory withLabel(String episode) {
        return new Trajectory(schema, episode, table, warnings);
    }

    /** Returns this trajectory with more warnings. */
    public Trajectory withWarnings(List<Warning> more) {
        return new Trajectory(
                schema,
                label,
                table,
                Stream.concat(warnings.stream(), more.stream()).distinct().toList());
    }

    /** Returns the rows in [from, to). */
    public Trajectory rowRange(int from, int to) {
        return with(schema, table.rowRange(from, to));
    }

    /** Returns the episode's label. */
    public String label() {
        return label;
    }

    /** Returns the number of rows. */
    public int rows() {
        return table.rows();
    }

    /** Returns the state: a row for each sample, a column for each channel. */
    public Matrix states() {
        return values(0, schema.channels().state().size());
    }

    /** Returns one row's state; a complex one as its real parts, then its imaginary parts. */
    public double[] state(int row) {
        double[] state = new double[schema.channels().stateWidth()];
        Arrays.setAll(state, column -> table.get(row, column));
        return state;
    }

    /** Returns the inputs: a row for each sample, a column for each input, of which there may be none. */
    public Matrix inputs() {
        return values(schema.channels().stateWidth(), schema.channels().inputs().size());
    }

    /** Returns each row's time. Where none were given, they count from 0 at the time step. */
    public double[] times() {
        return schema.timeColumn() >= 0
                ? table.column(schema.timeColumn())
                : IntStream.range(0, rows())
                        .mapToDouble(row -> row * schema.timeStep())
                        .toArray();
    }

    /** Returns each row's weight: ones, where none were given. */
    public double[] weights() {
        return schema.weightColumn() >= 0
                ? table.column(schema.weightColumn())
                : IntStream.range(0, rows()).mapToDouble(row -> 1).toArray();
    }

    /** Returns all the {@linkplain Schema columns} as one real matrix, without copying. */
    public Matrix table() {
        return table;
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public OptionalLong rowCount() {
        return OptionalLong.of(rows());
    }

    @Override
    public Optional<ColumnBands> bands() {
        return Optional.of(new EpisodeBands(List.of(this)));
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public void read(Consumer<Block> consumer) {
        if (rows() > 0) {
            consumer.accept(new Rows());
        }
    }

    @Override
    public void forEachEpisode(Consumer<Trajectory> consumer) {
        if (rows() > 0) {
            consumer.accept(this);
        }
    }

    @Override
    public String toString() {
        return Wording.count(rows(), "row") + "; " + schema;
    }

    static boolean sameStep(double first, double second) {
        return Math.abs(first - second) <= EVEN_TOLERANCE * first;
    }

    Trajectory with(Schema newSchema, Matrix newTable) {
        return new Trajectory(newSchema, label, newTable, warnings);
    }

    private Matrix values(int from, int count) {
        Matrix real = table.columnRange(from, from + count);
        return schema.channels().complex()
                ? Matrix.ofComplex(real, table.columnRange(from + count, from + 2 * count))
                : real;
    }

    private Matrix withColumn(int place, boolean replace, double[] values) {
        return table.columnRange(0, place)
                .beside(Matrix.columnOf(values))
                .beside(table.columnRange(replace ? place + 1 : place, table.columns()));
    }

    private void requireRows(int given, String what) {
        if (given != rows()) {
            throw new DataException("episode " + label + " has " + Wording.count(rows(), "row") + " of state, but "
                    + given + " of " + what);
        }
    }

    private static Matrix planes(Matrix values, Channels channels) {
        return channels.complex() ? values.realPart().beside(values.imagPart()) : values;
    }

    private static List<String> checked(String[] names, List<String> old, List<String> others) {
        if (names.length != old.size()) {
            throw new DataException(
                    Wording.count(names.length, "name") + " given for " + Wording.count(old.size(), "channel"));
        }
        Set<String> taken = new HashSet<>(others);
        for (String name : names) {
            if (!taken.add(name)) {
                throw new DataException("two channels are named \"" + name + "\"");
            }
        }
        return List.of(names);
    }

    private final class Rows implements Block {
        @Override
        public String episode() {
            return label;
        }

        @Override
        public boolean startsEpisode() {
            return true;
        }

        @Override
        public int rows() {
            return table.rows();
        }

        @Override
        public void copy(int from, int count, double[][] target, int offset) {
            for (int column = 0; column < table.columns(); column++) {
                table.copyColumn(column, from, count, target[column], offset);
            }
        }
    }
}
