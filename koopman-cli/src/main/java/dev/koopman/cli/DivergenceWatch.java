package dev.koopman.cli;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Predictions that, once read, warn if they overflowed: a long table would hide that. */
final class DivergenceWatch implements DataSource {
    private final DataSource predictions;
    private @Nullable String firstEpisode;

    DivergenceWatch(DataSource predictions) {
        this.predictions = predictions;
    }

    @Override
    public Schema schema() {
        return predictions.schema();
    }

    @Override
    public void read(Consumer<Block> consumer) {
        double[][] row = new double[schema().columns()][1];
        int width = schema().channels().stateWidth();
        predictions.read(block -> {
            block.copy(block.rows() - 1, 1, row, 0); // A run never recovers, so the last row tells.
            if (firstEpisode == null && !Arrays.stream(row, 0, width).allMatch(cell -> Double.isFinite(cell[0]))) {
                firstEpisode = block.episode();
            }
            consumer.accept(block);
        });
    }

    @Override
    public boolean isRereadable() {
        return predictions.isRereadable();
    }

    @Override
    public OptionalLong rowCount() {
        return predictions.rowCount();
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(predictions.warnings());
        if (firstEpisode != null) {
            warnings.add(new Warning(
                    "diverged",
                    "the prediction diverged, first in episode " + firstEpisode
                            + ", and its later rows are not finite. Predict fewer steps, or fit again with the regressor"
                            + " stable, a ridge, or the roll-out lifted."));
        }
        return warnings;
    }
}
