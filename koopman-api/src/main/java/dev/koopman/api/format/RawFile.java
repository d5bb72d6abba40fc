package dev.koopman.api.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** An open data file, which holds either one table or any number of arrays. They are valid until it is closed. */
public interface RawFile extends Closeable {
    /** Returns the file's table, if it is that kind of file. */
    default Optional<RawTable> table() throws IOException {
        return Optional.empty();
    }

    /** Returns the names of the sheets, if the file is a workbook. Without {@code --sheet}, {@link #table} is read. */
    default List<String> sheets() throws IOException {
        return List.of();
    }

    /** Returns the table on one of the {@link #sheets}. */
    default Optional<RawTable> sheet(String name) throws IOException {
        return Optional.empty();
    }

    /** Returns the file's numeric arrays, without reading their values where that can be helped. */
    default List<RawArray> arrays() throws IOException {
        return List.of();
    }
}
