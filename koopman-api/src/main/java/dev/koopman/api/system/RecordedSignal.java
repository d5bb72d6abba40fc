package dev.koopman.api.system;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;

/** An input signal of given values. */
final class RecordedSignal extends InputSignal {
    /** Steps that differ by this share are one step, printed with fewer digits. */
    private static final double STEP_TOLERANCE = 1e-6;

    private final List<Matrix> records;
    private final OptionalDouble timeStep;

    RecordedSignal(List<Matrix> records, OptionalDouble timeStep) {
        if (records.isEmpty() || records.get(0).rows() == 0) {
            throw new DataException("the input signal has no rows");
        }
        for (int episode = 0; episode < records.size(); episode++) {
            Matrix values = records.get(episode);
            if (!values.isFinite()) {
                int row = 0;
                while (values.rowRange(row, row + 1).isFinite()) {
                    row++;
                }
                throw new DataException("episode " + (episode + 1) + ", row " + (row + 1)
                        + " of the input signal holds a value that is not finite");
            }
        }
        this.records = List.copyOf(records);
        this.timeStep = timeStep;
    }

    static RecordedSignal read(DataSource source) {
        Schema schema = source.schema();
        if (schema.sampling() == Schema.Sampling.UNEVEN) {
            throw new DataException("the input signal has uneven times: resample it to an even step");
        }
        List<Matrix> records = new ArrayList<>();
        source.forEachEpisode(
                episode -> records.add(schema.channels().inputs().isEmpty() ? episode.states() : episode.inputs()));
        return new RecordedSignal(
                records,
                schema.sampling() == Schema.Sampling.EVEN
                        ? OptionalDouble.of(schema.timeStep())
                        : OptionalDouble.empty());
    }

    @Override
    void check(DynamicalSystem system, double step, OptionalInt steps) {
        Channels channels = system.channels();
        Matrix first = records.get(0);
        if (first.columns() != channels.inputs().size()) {
            throw new DataException(
                    "the input signal has " + Wording.count(first.columns(), "column") + ", but " + system.spec()
                            + " takes " + Wording.count(channels.inputs().size(), "input"));
        }
        if (first.isComplex() && !channels.complex()) {
            throw new DataException("the input signal is complex, but " + system.spec() + " is real");
        }
        if (Math.abs(timeStep.orElse(step) - step) > STEP_TOLERANCE * step) {
            throw new DataException("the input signal has the time step " + Wording.number(timeStep.orElseThrow())
                    + ", but the experiment has " + Wording.number(step));
        }
        for (int episode = 0; episode < records.size(); episode++) {
            int rows = records.get(episode).rows();
            if (rows < steps.orElse(0)) {
                throw new DataException("episode " + (episode + 1) + " of the input signal has "
                        + Wording.count(rows, "row") + ", too few for " + Wording.count(steps.orElseThrow(), "step"));
            }
        }
    }

    @Override
    Sampler sampler(int episode, double step, RandomGenerator random) {
        Matrix values = records.get(episode % records.size());
        int columns = values.columns();
        return (row, input) -> {
            if (row < values.rows()) {
                Arrays.setAll(input, j -> j < columns ? values.get(row, j) : values.imag(row, j - columns));
            } else {
                Arrays.fill(input, 0); // The last row's input has no effect, and may be left out.
            }
        };
    }

    @Override
    int episodes() {
        return records.size();
    }

    @Override
    OptionalInt steps(int episode) {
        return OptionalInt.of(records.get(episode % records.size()).rows() - 1);
    }

    @Override
    OptionalDouble timeStep() {
        return timeStep;
    }

    @Override
    public String toString() {
        return "given values";
    }
}
