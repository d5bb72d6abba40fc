package dev.koopman.api.format;

import dev.koopman.api.error.Wording;
import java.time.temporal.Temporal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a table, as a view of its {@linkplain RawColumn columns}. Rows count from 0 within the chunk.
 * Only the columns in use are asked for, and a large chunk is asked for in pieces.
 */
public interface Chunk {
    /** Returns the number of rows, which may be 0. */
    int rows();

    /**
     * Copies {@code count} numbers, or their real parts, from row {@code from} on to {@code target[offset…]}. A null or
     * missing value is NaN.
     */
    void numbers(int column, int from, int count, double[] target, int offset);

    /** Copies imaginary parts as {@link #numbers} does real ones. The default is zeros. */
    default void imaginaryParts(int column, int from, int count, double[] target, int offset) {
        Arrays.fill(target, offset, offset + count, 0);
    }

    /** Returns a cell as text, or null where it is missing. The default prints the cell's number. */
    default @Nullable String text(int column, int row) {
        double[] value = new double[1];
        numbers(column, row, 1, value, 0);
        return Double.isNaN(value[0]) ? null : Wording.exact(value[0]);
    }

    /**
     * Returns a cell of a column of timestamps: a {@code LocalDate}, {@code LocalDateTime}, {@code OffsetDateTime},
     * {@code ZonedDateTime} or {@code Instant}, or null where it is missing.
     */
    default @Nullable Temporal timestamp(int column, int row) {
        return null;
    }

    /** Returns a row's number in the file, from 1, for messages; or 0, the default, to have the rows counted. */
    default long place(int row) {
        return 0;
    }
}
