package dev.koopman.api.format;

import java.io.Closeable;
import java.io.IOException;

/** A table that is being written. Closing it completes the file; after a failure it is closed and the file dropped. */
public interface TableSink extends Closeable {
    /**
     * Adds rows, which are valid during the call. Every column also gives {@linkplain Chunk#numbers numbers} and
     * {@linkplain Chunk#text text}, for a format that has only one of them.
     */
    void write(Chunk chunk) throws IOException;
}
