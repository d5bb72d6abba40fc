package dev.koopman.api.model;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.api.tiling.ComputedBlock;
import dev.koopman.api.tiling.DerivedSource;
import dev.koopman.api.tiling.RowBuffer;
import java.util.List;
import java.util.function.Consumer;

/** A model's run along measured episodes, as a source with the same columns, and with any bounds after the state. */
final class Simulation extends DerivedSource {
    private final KoopmanModel model;
    private final Scoring scoring;
    private final Schema schema;

    /** Complete once the source has been read. */
    private volatile List<Warning> warnings;

    Simulation(KoopmanModel model, DataSource measured, Scoring scoring) {
        super(model.structure().match(measured));
        this.model = model;
        this.scoring = scoring;
        Replay replay = new Replay(model, data, scoring);
        warnings = replay.warnings();
        schema = replay.hasInterval()
                ? PredictionInterval.withBounds(data.schema(), scoring.horizon > 0)
                : data.schema();
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public void read(Consumer<Block> consumer) {
        Replay replay = new Replay(model, data, scoring);
        replay.run((buffer, predicted) -> ComputedBlock.emit(
                buffer,
                predicted.length,
                replay.hasInterval() ? withBounds(replay, buffer, predicted) : predicted,
                0,
                consumer));
        warnings = replay.warnings();
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    private double[][] withBounds(Replay replay, RowBuffer buffer, double[][] predicted) {
        int count = model.schema().channels().state().size();
        int perPlane = schema.channels().state().size();
        double[][] columns = new double[schema.channels().stateWidth()][buffer.end() - buffer.carried];
        for (int place = 0; place < predicted.length; place++) {
            int first = place / count * perPlane + place % count;
            for (int row = buffer.carried, at = 0; row < buffer.end(); row++, at++) {
                double value = predicted[place][at];
                double half = replay.halfWidth(buffer.position[row], place);
                columns[first][at] = value;
                columns[first + count][at] = value - half;
                columns[first + 2 * count][at] = value + half;
                if (scoring.horizon > 0) {
                    double measured = buffer.columns[place][row];
                    columns[first + 3 * count][at] =
                            Double.isNaN(half + measured) ? Double.NaN : Math.abs(measured - value) <= half ? 0 : 1;
                }
            }
        }
        return columns;
    }
}
