package dev.koopman.analytics.modes;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Hold;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Reads data once as pairs of a model's features: z, and the next z less the input's term. Whatever the model and the
 * times, a perfect eigenfunction then has φ(next) = λ φ(z).
 */
final class LiftedPairs {
    private static final int VALUES_IN_A_BATCH = 1 << 18;

    private final KoopmanModel model;
    private final InputTerm inputTerm;
    private final Execution execution;
    private final DataSource lifted;
    private final Schema schema;

    /** The lifted rows, as {@code [column][row]}. Row 0 is the last of the batch before. */
    private final double[][] rows;

    /** Each row's place among its episode's lifted rows. */
    private final long[] position;

    private final String[] episode;
    private int end = 1;
    private long done;
    private double weight;

    /**
     * Consecutive pairs, with a row or an entry for each.
     *
     * @param current z
     * @param next z′ less the input's term
     * @param weights the pair's weight
     * @param durations the time between the pair's rows
     * @param starts whether the pair is its episode's first
     */
    @SuppressWarnings("ArrayRecordComponent") // A batch is read once by its one consumer, and never compared.
    record Batch(Matrix current, Matrix next, double[] weights, double[] durations, boolean[] starts) {}

    /** Takes data in any layout that the model can be matched to. */
    LiftedPairs(KoopmanModel model, DataSource data, Execution execution) {
        this.model = model;
        this.execution = execution;
        lifted = withDerivedInputs(model).lift(rows(model, data));
        schema = lifted.schema();
        inputTerm = new InputTerm(model, schema, execution.linearAlgebra());
        int capacity = 1 + Math.max(64, Math.min(2048, VALUES_IN_A_BATCH / schema.columns()));
        rows = new double[schema.columns()][capacity];
        position = new long[capacity];
        episode = new String[capacity];
    }

    /** Returns the error for data that gives a model no pair of rows to be judged on. */
    static DataException noPairs(KoopmanModel model) {
        return new DataException("too few rows: no episode has " + (model.startRows() + 1)
                + " rows with a weight above 0, as the model starts from " + model.startRows());
    }

    /** Returns the λ of each mode from {@code current} to {@code next}. */
    List<Complex> eigenvalues() {
        return model.dynamics().isContinuous()
                ? model.spectrum().continuousEigenvalues().stream()
                        .map(rate -> rate.times(inputTerm.step()).exp())
                        .toList()
                : model.spectrum().eigenvalues();
    }

    /** Returns whether the pairs' durations differ. */
    boolean isUneven() {
        return schema.sampling() == Schema.Sampling.UNEVEN;
    }

    /**
     * Hands over all the pairs in order, and returns the sum of their weights.
     *
     * @throws DataException if there is no pair, or a value is missing
     */
    double read(String stage, Consumer<Batch> consumer) {
        lifted.read(block -> take(block, stage, consumer));
        flush(stage, consumer);
        if (weight == 0) {
            throw noPairs(model);
        }
        return weight;
    }

    /** Under feedthrough each row takes the next one's inputs, which drive the step from it. */
    private static DataSource rows(KoopmanModel model, DataSource data) {
        DataSource matched = model.match(data);
        return model.hasFeedthrough() && model.dynamics().hold() == Hold.CONSTANT
                ? DataPasses.of(matched).withFeedthrough().source().orElseThrow()
                : matched;
    }

    /** A sum of liftings leaves out copies that are there already, so the derived inputs pass through a matrix. */
    private static Lifting withDerivedInputs(KoopmanModel model) {
        return model.forcing()
                .map(forcing -> model.lifting()
                        .plus(forcing.then(AffineMap.of(
                                forcing.output(),
                                Channels.numbered("forcing", forcing.size()),
                                Matrix.identity(forcing.size())))))
                .orElse(model.lifting());
    }

    private void take(Block block, String stage, Consumer<Batch> consumer) {
        int from = 0;
        while (from < block.rows()) {
            int count = Math.min(block.rows() - from, position.length - end);
            block.copy(from, count, rows, end);
            for (int i = 0; i < count; i++) {
                position[end] = block.startsEpisode() && from + i == 0 ? 0 : position[end - 1] + 1;
                episode[end++] = block.episode();
            }
            from += count;
            if (end == position.length) {
                flush(stage, consumer);
            }
        }
    }

    private void flush(String stage, Consumer<Batch> consumer) {
        Progress.checkInterrupt();
        int[] first =
                IntStream.range(0, end - 1).filter(row -> position[row + 1] > 0).toArray();
        if (first.length > 0) {
            consumer.accept(batch(first));
        }
        done += end - 1;
        execution.progress().update(stage, done, lifted.rowCount().orElse(-1));
        for (double[] column : rows) {
            column[0] = column[end - 1];
        }
        position[0] = position[end - 1];
        episode[0] = episode[end - 1];
        end = 1;
    }

    private Batch batch(int[] first) {
        Channels channels = schema.channels();
        int features = model.lifting().size();
        int all = channels.state().size();
        int inputs = channels.inputs().size();
        Matrix current = gather(first, 0, 0, features, all);
        Matrix next = gather(first, 1, 0, features, all);
        Matrix held = gather(first, 0, channels.stateWidth(), inputs, inputs);
        if (model.dynamics().hold() == Hold.LINEAR) {
            // To second order in the step, a ramp does what its mean does.
            held = held.plus(gather(first, 1, channels.stateWidth(), inputs, inputs))
                    .times(0.5);
        }
        Matrix driving = held.beside(gather(first, 0, features, all - features, all));
        double[] durations = each(
                first,
                row -> isUneven()
                        ? rows[schema.timeColumn()][row + 1] - rows[schema.timeColumn()][row]
                        : inputTerm.step());
        double[] weights = each(first, this::weightOf);
        weight += Arrays.stream(weights).sum();
        boolean[] starts = new boolean[first.length];
        for (int i = 0; i < first.length; i++) {
            starts[i] = position[first[i]] == 0;
        }
        return new Batch(current, inputTerm.removeFrom(next, current, driving, durations), weights, durations, starts);
    }

    private static double[] each(int[] first, IntToDoubleFunction value) {
        return Arrays.stream(first).mapToDouble(value).toArray();
    }

    private double weightOf(int row) {
        double value = schema.weightColumn() < 0 ? 1 : rows[schema.weightColumn()][row];
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new DataException(
                    place(row) + ": the weight must be a number of at least 0, not " + Wording.number(value));
        }
        return value;
    }

    /** Returns {@code count} channels of the rows {@code shift} after the first ones, with their imaginary parts. */
    private Matrix gather(int[] first, int shift, int column, int count, int toImaginary) {
        Matrix real = plane(first, shift, column, count);
        return schema.channels().complex()
                ? Matrix.ofComplex(real, plane(first, shift, column + toImaginary, count))
                : real;
    }

    private Matrix plane(int[] first, int shift, int column, int count) {
        double[] values = new double[first.length * count];
        for (int j = 0; j < count; j++) {
            double[] source = rows[column + j];
            for (int i = 0; i < first.length; i++) {
                double value = source[first[i] + shift];
                if (!Double.isFinite(value)) {
                    throw new DataException(place(first[i] + shift) + ": "
                            + schema.channels().nameAt(column + j) + " is missing or not finite");
                }
                values[j * first.length + i] = value;
            }
        }
        return Matrix.wrap(first.length, count, values);
    }

    private String place(int row) {
        return "episode " + episode[row] + ", row " + (position[row] + model.startRows());
    }
}
