package dev.koopman.api.tiling;

import dev.koopman.api.data.Block;

/** A block's rows at another place in their episode. */
public record PlacedBlock(Block block, boolean startsEpisode, long firstRow, int repeatedRows) implements Block {
    /** Returns these rows as going on from those before. */
    public static PlacedBlock continuing(Block block) {
        return new PlacedBlock(block, false, 0, 0);
    }

    @Override
    public String episode() {
        return block.episode();
    }

    @Override
    public int rows() {
        return block.rows();
    }

    @Override
    public void copy(int from, int count, double[][] target, int offset) {
        block.copy(from, count, target, offset);
    }
}
