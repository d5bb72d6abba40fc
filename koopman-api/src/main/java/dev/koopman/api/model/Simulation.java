package dev.koopman.api.model;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.api.tiling.ComputedBlock;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** A model's run along measured episodes, as a source with the same columns. */
final class Simulation implements DataSource {
    private final KoopmanModel model;
    private final DataSource data;

    /** Complete once the source has been read. */
    private volatile List<Warning> warnings;

    Simulation(KoopmanModel model, DataSource measured) {
        this.model = model;
        data = model.structure().match(measured);
        warnings = new Replay(model, data, 0).warnings();
    }

    @Override
    public Schema schema() {
        return data.schema();
    }

    @Override
    public void read(Consumer<Block> consumer) {
        Replay replay = new Replay(model, data, 0);
        replay.run((buffer, predicted) -> ComputedBlock.emit(buffer, predicted.length, predicted, 0, consumer));
        warnings = replay.warnings();
    }

    @Override
    public boolean isRereadable() {
        return data.isRereadable();
    }

    @Override
    public OptionalLong rowCount() {
        return data.rowCount();
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }
}
