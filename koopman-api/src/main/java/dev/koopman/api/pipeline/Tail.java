package dev.koopman.api.pipeline;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.tiling.DerivedSource;
import dev.koopman.api.tiling.PlacedBlock;
import java.util.Arrays;
import java.util.function.Consumer;

/** The last rows of the last episode that was read, kept so that later rows can continue it. Immutable. */
public final class Tail {
    private final int limit;
    private final double[][] columns;
    private final String episode;

    /** The number of rows in the whole episode so far. */
    private final long length;

    private Tail(int limit, double[][] columns, String episode, long length) {
        this.limit = limit;
        this.columns = columns;
        this.episode = episode;
        this.length = length;
    }

    /** Returns the tail of no episode, which will keep up to {@code limit} rows. */
    public static Tail empty(Schema schema, int limit) {
        return new Tail(limit, new double[schema.columns()][0], "", 0);
    }

    /**
     * Returns a source of new rows that reports each tail it leaves.
     *
     * @param continues whether its first episode goes on from this tail, whose rows it then repeats as history
     */
    public DataSource followedBy(DataSource rows, boolean continues, Consumer<Tail> latest) {
        return new DerivedSource(rows) {
            @Override
            public void read(Consumer<Block> consumer) {
                Tail[] tail = {Tail.this};
                boolean[] joining = {continues && length > 0};
                if (joining[0]) {
                    consumer.accept(new PlacedBlock(
                            Block.of(episode, true, columns, 0, kept()), true, length - kept(), kept()));
                }
                data.read(block -> {
                    Block placed = joining[0] ? PlacedBlock.continuing(block) : block;
                    joining[0] = false;
                    tail[0] = tail[0].after(placed);
                    consumer.accept(placed);
                });
                latest.accept(tail[0]);
            }
        };
    }

    private int kept() {
        return columns[0].length;
    }

    private Tail after(Block block) {
        int fresh = Math.min(limit, block.rows());
        int old = block.startsEpisode() ? 0 : Math.min(kept(), limit - fresh);
        double[][] last = new double[columns.length][];
        Arrays.setAll(last, column -> Arrays.copyOfRange(columns[column], kept() - old, kept() + fresh));
        block.copy(block.rows() - fresh, fresh, last, old);
        return new Tail(limit, last, block.episode(), (block.startsEpisode() ? 0 : length) + block.rows());
    }
}
