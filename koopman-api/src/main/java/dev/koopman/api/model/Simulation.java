package dev.koopman.api.model;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.Warning;
import dev.koopman.api.tiling.ComputedBlock;
import dev.koopman.api.tiling.DerivedSource;
import java.util.List;
import java.util.function.Consumer;

/** A model's run along measured episodes, as a source with the same columns. */
final class Simulation extends DerivedSource {
    private final KoopmanModel model;

    /** Complete once the source has been read. */
    private volatile List<Warning> warnings;

    Simulation(KoopmanModel model, DataSource measured) {
        super(model.structure().match(measured));
        this.model = model;
        warnings = new Replay(model, data, 0).warnings();
    }

    @Override
    public void read(Consumer<Block> consumer) {
        Replay replay = new Replay(model, data, 0);
        replay.run((buffer, predicted) -> ComputedBlock.emit(buffer, predicted.length, predicted, 0, consumer));
        warnings = replay.warnings();
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }
}
