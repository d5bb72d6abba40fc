package dev.koopman.api.lifting;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.ColumnBands;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.features.NamedLifting;
import dev.koopman.api.tiling.ComputedBlock;
import dev.koopman.api.tiling.DerivedSource;
import dev.koopman.api.tiling.FiniteCheck;
import dev.koopman.api.tiling.RowBuffer;
import dev.koopman.api.tiling.Tiler;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** A source whose state is another's features, computed a tile at a time. */
final class LiftedSource extends DerivedSource {
    private final Lifting lifting;
    private final Schema schema;

    LiftedSource(Lifting lifting, DataSource data) {
        super(data);
        Channels given = data.schema().channels();
        Channels taken = lifting.channels();
        if (given.complex() != taken.complex()
                || given.stateWidth() != taken.stateWidth()
                || (taken.inputWidth() > 0 && given.inputWidth() != taken.inputWidth())) {
            throw new DataException("the lifting takes " + Schema.of(taken) + ", but the data has " + data.schema());
        }
        this.lifting = lifting;
        schema = data.schema().withChannels(lifting.output().withInputs(given.inputs()));
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public void read(Consumer<Block> consumer) {
        int history = lifting.history();
        int width = schema.channels().stateWidth();
        int capacity = RowBuffer.capacityFor(width + data.schema().columns(), data);
        double[][] lifted = new double[width][capacity];
        Evaluator evaluator = lifting.evaluator();
        FiniteCheck finite = new FiniteCheck(capacity);
        Tiler.read(data, history + 1, capacity, buffer -> {
            Tile tile = Tile.of(lifting, buffer.columns, buffer.carried, buffer.end() - buffer.carried);
            evaluator.liftTile(tile, lifted);
            if (!CheckedLifting.isOurs(lifting) && !finite.scan(lifted, tile.rows())) {
                requireFinite(buffer, tile, lifted, finite);
            }
            ComputedBlock.emit(buffer, lifting.channels().stateWidth(), lifted, history, consumer);
            return buffer;
        });
    }

    @Override
    public Optional<ColumnBands> bands() {
        return CopiedBands.of(lifting, data);
    }

    @Override
    public OptionalLong rowCount() {
        return lifting.history() == 0 ? data.rowCount() : OptionalLong.empty();
    }

    /** Refuses a feature that is not finite, unless its row is thrown away or the data itself has a gap there. */
    private void requireFinite(RowBuffer buffer, Tile tile, double[][] lifted, FiniteCheck finite) {
        for (int row = 0; row < tile.rows(); row++) {
            int column = finite.badColumn(lifted, row);
            if (column >= 0
                    && buffer.position[buffer.carried + row] >= lifting.history()
                    && Arrays.stream(tile.window(row)).allMatch(Double::isFinite)) {
                throw NamedLifting.notFinite(lifting, buffer.place(buffer.carried + row), column, lifted[column][row]);
            }
        }
    }
}
