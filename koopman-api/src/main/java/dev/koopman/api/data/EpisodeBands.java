package dev.koopman.api.data;

import java.util.List;

/** The columns of episodes in memory. */
record EpisodeBands(List<Trajectory> episodes) implements ColumnBands {
    /** The columns that are transposed at once, so that the reads and the writes stay within a few cache lines. */
    private static final int STRIPE = 16;

    @Override
    public List<Integer> episodeRows() {
        return episodes.stream().map(Trajectory::rows).toList();
    }

    @Override
    public void copy(int first, int count, double[] target) {
        int start = 0;
        for (Trajectory episode : episodes) {
            int rows = episode.rows();
            double[] stripe = new double[rows * STRIPE];
            for (int done = 0; done < count; done += STRIPE) {
                int width = Math.min(STRIPE, count - done);
                for (int j = 0; j < width; j++) {
                    episode.table().copyColumn(first + done + j, 0, rows, stripe, j * rows);
                }
                for (int row = 0; row < rows; row++) {
                    for (int j = 0; j < width; j++) {
                        target[(start + row) * count + done + j] = stripe[j * rows + row];
                    }
                }
            }
            start += rows;
        }
    }
}
