package dev.koopman.api.differentiation;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.function.Consumer;

/** Gathers blocks into {@linkplain Stretch stretches} of bounded size. */
final class StretchCutter implements Consumer<Block> {
    /** A stretch holds about so many values, so that its copies stay in the cache. */
    private static final int VALUES = 1 << 16;

    private final Schema schema;
    private final Differentiator method;
    private final Consumer<Stretch> consumer;
    private final int margin;
    private final int capacity;
    private final double[][] columns;
    private String label = "";
    private long firstRow;
    private int rows;

    StretchCutter(Schema schema, Differentiator method, Consumer<Stretch> consumer) {
        this.schema = schema;
        this.method = method;
        this.consumer = consumer;
        margin = Math.max(method.reach().orElseThrow(), Math.max(2, method.leastRows()));
        capacity = (int) Math.min(Integer.MAX_VALUE, Math.max(16L * margin, VALUES / schema.columns()));
        columns = new double[schema.columns()][0];
    }

    @Override
    public void accept(Block block) {
        if (block.startsEpisode()) {
            finish();
        }
        label = block.episode();
        int done = 0;
        while (done < block.rows()) {
            if (rows == capacity) {
                cut();
            }
            int count = Math.min(block.rows() - done, capacity - rows);
            if (rows + count > columns[0].length) {
                int grown = (int) Math.min(capacity, Math.max(rows + count, 2L * rows));
                Arrays.setAll(columns, column -> Arrays.copyOf(columns[column], grown));
            }
            block.copy(done, count, columns, rows);
            rows += count;
            done += count;
        }
    }

    /** Ends the episode. */
    void finish() {
        if (rows > 0) {
            emit(rows);
        }
        rows = 0;
        firstRow = 0;
    }

    /** Keeps the rows that this stretch only borrowed, and before them those that the next one will borrow. */
    private void cut() {
        emit(rows - margin);
        int passed = rows - 2 * margin;
        for (double[] column : columns) {
            System.arraycopy(column, passed, column, 0, 2 * margin);
        }
        firstRow += passed;
        rows -= passed;
    }

    private void emit(int to) {
        double[] values = new double[Math.multiplyExact(rows, columns.length)];
        for (int column = 0; column < columns.length; column++) {
            System.arraycopy(columns[column], 0, values, column * rows, rows);
        }
        Trajectory taken =
                Trajectory.of(schema, Matrix.wrap(rows, columns.length, values)).withLabel(label);
        consumer.accept(new Stretch(method, taken, firstRow, firstRow == 0 ? 0 : margin, to));
    }
}
