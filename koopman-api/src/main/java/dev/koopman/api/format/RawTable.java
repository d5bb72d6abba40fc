package dev.koopman.api.format;

import dev.koopman.api.error.Warning;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The columns of a file, read a chunk of rows at a time by one thread. */
public interface RawTable {
    /** Returns the columns, in the file's order. */
    List<RawColumn> columns();

    /** Goes to the first row. It is called before each pass, the first one too, and a pass may stop early. */
    void rewind() throws IOException;

    /** Returns the next rows, which are valid until the next call, or null after the last. */
    @Nullable
    Chunk next() throws IOException;

    /** Returns the number of rows, or an estimate, to show progress by. */
    default OptionalLong expectedRows() {
        return OptionalLong.empty();
    }

    /** Returns what {@link Chunk#place} counts, for messages. */
    default String placeName() {
        return "row";
    }

    /** Returns what the user should know about how the file was read. It is asked after a whole pass. */
    default List<Warning> warnings() {
        return List.of();
    }
}
