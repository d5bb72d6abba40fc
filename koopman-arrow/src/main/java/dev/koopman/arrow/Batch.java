package dev.koopman.arrow;

import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.Origins;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.Dates;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns in use of one record batch, by their places in a block. */
interface Batch {
    /** The rows that are checked at a time. */
    int PIECE = 4096;

    /** Returns "row 14" for a row of the whole table, which counts from 0. */
    static String place(long row) {
        return "row " + (row + 1);
    }

    int rows();

    /** Copies values. A missing one is NaN, and so is a timestamp. */
    void copy(int place, int from, int count, double[] target, int offset);

    /** Returns a row's episode, or null where it is missing. */
    @Nullable
    String label(int row);

    /** Returns a row's timestamp, or null where it is missing or the times are no timestamps. */
    @Nullable
    OffsetDateTime moment(int row);

    /** A view of whatever batch the vectors hold, after so many rows of earlier ones. */
    record InPlace(Chunk chunk, Roles roles, Origins origins, long before) implements Batch {
        @Override
        public int rows() {
            return chunk.rows();
        }

        @Override
        public void copy(int place, int from, int count, double[] target, int offset) {
            origins.copy(chunk, place, from, count, target, offset, row -> place(before + row));
        }

        @Override
        public @Nullable String label(int row) {
            return roles.episode() == Roles.NONE ? "1" : chunk.text(roles.episode(), row);
        }

        @Override
        public @Nullable OffsetDateTime moment(int row) {
            Temporal stamp = roles.time() != Roles.NONE && roles.type(roles.time()) == RawColumn.Type.TIMESTAMP
                    ? chunk.timestamp(roles.time(), row)
                    : null;
            return stamp == null ? null : Dates.moment(stamp);
        }
    }

    /** A copy of a stream's first few rows, which outlives their batch while the time step is found. */
    final class Held implements Batch {
        private final double[][] values;
        private final List<@Nullable String> labels = new ArrayList<>();
        private final List<@Nullable OffsetDateTime> moments = new ArrayList<>();

        Held(Batch batch, int columns) {
            values = new double[columns][batch.rows()];
            for (int place = 0; place < columns; place++) {
                batch.copy(place, 0, batch.rows(), values[place], 0);
            }
            for (int row = 0; row < batch.rows(); row++) {
                labels.add(batch.label(row));
                moments.add(batch.moment(row));
            }
        }

        @Override
        public int rows() {
            return labels.size();
        }

        @Override
        public void copy(int place, int from, int count, double[] target, int offset) {
            System.arraycopy(values[place], from, target, offset, count);
        }

        @Override
        public @Nullable String label(int row) {
            return labels.get(row);
        }

        @Override
        public @Nullable OffsetDateTime moment(int row) {
            return moments.get(row);
        }
    }
}
