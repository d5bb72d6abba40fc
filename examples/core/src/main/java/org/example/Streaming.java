package org.example;

import dev.koopman.api.Accumulator;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.model.KoopmanModel;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;

/** Fits more rows than are ever in memory, then follows a system that changes while it runs. */
public final class Streaming {
    private Streaming() {}

    public static void main(String[] args) {
        Koopman recipe = Koopman.parse("identity", "edmd");

        KoopmanModel model = recipe.fit(new Recorder(0.9, 2000));
        System.out.println("rows: " + model.provenance().rows());
        System.out.printf(Locale.ROOT, "decay: %.4f%n", model.a().get(0, 0));

        DataSource before = new Recorder(0.9, 5);
        Accumulator online = recipe.accumulator(before.schema()).forgetPerPair(0.998);
        System.out.printf(
                Locale.ROOT,
                "before the change: %.3f%n",
                online.add(before).model().a().get(0, 0));
        DataSource after = new Recorder(0.6, 5);
        System.out.printf(
                Locale.ROOT,
                "after the change: %.3f%n",
                online.add(after).model().a().get(0, 0));
    }

    /** One episode of x ↦ decay · x + u, handed over in one buffer. A database cursor would be read in the same way. */
    private record Recorder(double decay, int blocks) implements DataSource {
        private static final int BLOCK_ROWS = 1000;

        @Override
        public Schema schema() {
            return Schema.of(Channels.of(1, 1));
        }

        @Override
        public void read(Consumer<Block> consumer) {
            Random random = new Random(1);
            double[][] columns = new double[2][BLOCK_ROWS]; // The state, then the input.
            double x = 0;
            for (int block = 0; block < blocks; block++) {
                for (int row = 0; row < BLOCK_ROWS; row++) {
                    columns[0][row] = x;
                    columns[1][row] = random.nextDouble(-1, 1);
                    x = decay * x + columns[1][row];
                }
                consumer.accept(Block.of("recording", block == 0, columns, 0, BLOCK_ROWS));
            }
        }
    }
}
