package dev.koopman.api.model;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.tiling.RowBuffer;
import dev.koopman.api.tiling.Tiler;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Runs a model along measured episodes, a buffer at a time. Simulation and scoring both read its predictions. */
final class Replay {
    private static final Warning RECONSTRUCTION = new Warning(
            "reconstruction",
            "the model's derived input comes from the measured states, so this is a reconstruction and not a prediction");

    private final Structure model;
    private final DataSource data;
    private final Schema schema;
    private final Stepper stepper;
    private final Optional<Evaluator> forcing;
    private final int horizon;
    private final Optional<PredictionInterval> interval;
    private final double[] window;
    private final double[] input;
    private final double[] derived;
    private long episodes;
    private long predictedEpisodes;
    private long longest;
    private @Nullable String firstDiverged;

    /** With a horizon of 0, each episode runs from its start; else each row is predicted from that many before it. */
    Replay(KoopmanModel owner, DataSource matched, Scoring scoring) {
        model = owner.structure();
        data = matched;
        schema = matched.schema();
        horizon = scoring.horizon;
        interval = scoring.interval(owner);
        stepper = new Stepper(model, owner.rollout());
        forcing = model.forcing.map(Lifting::evaluator);
        window = new double[model.startRows * model.channels.width()];
        input = new double[model.channels.inputWidth()];
        derived = new double[model.forcing.map(Lifting::size).orElse(0)];
    }

    /** Returns the position of an episode's first row that is predicted. Those before it are echoed. */
    int firstPredicted() {
        return model.startRows + Math.max(0, horizon - 1);
    }

    boolean hasInterval() {
        return interval.isPresent();
    }

    /** Returns the interval's half width at a position in an episode, or NaN if the row has no bounds. */
    double halfWidth(long position, int place) {
        return interval.isEmpty() || position < firstPredicted()
                ? Double.NaN
                : interval.get().halfWidth(stepsAhead(position), place);
    }

    /** Hands over each buffer with the states that belong to its new rows, as {@code [place][new row]}. */
    void run(BiConsumer<RowBuffer, double[][]> consumer) {
        // Whoever watches a stream wants each row's answer before the next row comes.
        int capacity = horizon > 0 && !data.isRereadable() ? 1 : RowBuffer.capacityFor(schema.columns(), data);
        double[][] predicted = new double[model.channels.stateWidth()][capacity];
        Tiler.read(data, firstPredicted(), capacity, buffer -> {
            for (int row = buffer.carried; row < buffer.end(); row++) {
                long position = buffer.position[row];
                episodes += position == 0 ? 1 : 0;
                predictedEpisodes += position == firstPredicted() ? 1 : 0;
                longest = Math.max(longest, position + 1);
                boolean echoed = position < firstPredicted();
                double[] state = echoed ? stepper.state() : predict(buffer, row);
                for (int place = 0; place < state.length; place++) {
                    predicted[place][row - buffer.carried] = echoed ? buffer.columns[place][row] : state[place];
                    if (!echoed && firstDiverged == null && !Double.isFinite(state[place])) {
                        firstDiverged = buffer.place(row);
                    }
                }
            }
            consumer.accept(buffer, predicted);
            return buffer;
        });
        if (predictedEpisodes == 0) {
            throw horizon <= 1
                    ? model.tooFewRows(longest, firstPredicted() + 1L)
                    : new DataException("too few rows: found " + longest + " in a row, and a prediction " + horizon
                            + " steps ahead needs " + (firstPredicted() + 1L));
        }
    }

    /** Returns the data's warnings and those of the run so far. */
    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(data.warnings());
        if (forcing.isPresent()) {
            warnings.add(RECONSTRUCTION);
        }
        if (firstDiverged != null) {
            warnings.add(divergence(firstDiverged));
        }
        if (predictedEpisodes < episodes) {
            warnings.add(new Warning(
                    "short-episodes",
                    "nothing is predicted in " + Wording.count(episodes - predictedEpisodes, "episode") + " of "
                            + episodes + " with fewer than the " + (firstPredicted() + 1) + " rows that are needed"));
        }
        interval.ifPresent(bounds -> warnings.addAll(bounds.warnings(stepsAhead(longest - 1))));
        return List.copyOf(warnings);
    }

    /** Returns the warning for a prediction that is not finite at a place. */
    static Warning divergence(String place) {
        return new Warning(
                "diverged",
                "the prediction diverged, and is not finite at " + place
                        + ". Predict fewer steps, or fit again with the regressor"
                        + " stable, a ridge, or the roll-out lifted.");
    }

    private long stepsAhead(long position) {
        return horizon > 0 ? horizon : position - model.startRows + 1;
    }

    private double[] predict(RowBuffer buffer, int row) {
        int from = row - Math.max(1, horizon);
        if (horizon > 0 || buffer.position[row] == model.startRows) {
            loadWindow(buffer, from);
            stepper.reset(window);
        }
        for (int before = from; before < row; before++) {
            step(buffer, before);
        }
        return stepper.state();
    }

    private void step(RowBuffer buffer, int from) {
        for (int i = 0; i < input.length; i++) {
            int place = model.channels.stateWidth() + i;
            input[i] = buffer.columns[place][from + model.inputLead()];
            if (!Double.isFinite(input[i])) {
                throw new DataException(buffer.place(from + model.inputLead()) + ": the input "
                        + model.channels.nameAt(place) + " is missing or not finite");
            }
        }
        if (forcing.isPresent()) {
            loadWindow(buffer, from);
            forcing.get().lift(window, derived);
            stepper.force(derived);
        }
        int time = schema.timeColumn();
        stepper.stepAlong(schema, input, time < 0 ? 0 : buffer.columns[time][from + 1] - buffer.columns[time][from]);
    }

    private void loadWindow(RowBuffer buffer, int row) {
        int width = model.channels.width();
        buffer.copyWindow(row, width, window);
        for (int lag = 0; model.feedthrough && lag < model.startRows; lag++) {
            for (int place = model.channels.stateWidth(); place < width; place++) {
                window[lag * width + place] = buffer.columns[place][row - lag + 1];
            }
        }
        for (double value : window) {
            if (!Double.isFinite(value)) {
                model.requireFiniteStart(window, buffer.place(row));
            }
        }
    }
}
