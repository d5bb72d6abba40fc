package dev.koopman.api.format;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.spec.Recipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;

/**
 * A kind of data file. A format only delivers what the file holds, as columns or arrays, and writes columns. What they
 * mean (state, inputs, times, episodes, gaps) is decided in {@code koopman-io}, in one way for every format.
 */
public interface DataFormat extends Recipe {
    /** Returns the file name endings of this format, in lower case and without the dot. */
    List<String> extensions();

    /**
     * Returns whether a file is of this format. The default goes by the ending; a format with a signature should go by
     * that alone, because standard input has no name.
     *
     * @param extension the ending of the file's name, in lower case and without the dot; it may be empty
     * @param head the file's first 4,096 bytes, or all of a shorter one
     */
    default boolean recognises(String extension, ByteBuffer head) {
        return extensions().contains(extension);
    }

    /**
     * Opens a regular file: standard input and gzip are unpacked before this call. The caller puts the file's name
     * before the message of each {@code DataException} and {@code IOException} from the file or its contents.
     */
    RawFile open(Path file) throws IOException;

    /**
     * Starts to write a table to an empty channel, which the caller closes if the sink does not.
     *
     * @throws SpecException if this format is only read, which is the default
     */
    default TableSink create(SeekableByteChannel channel, List<RawColumn> columns) throws IOException {
        throw new SpecException(
                "tables cannot be written as " + spec() + ": choose another ending, such as .csv or .npy");
    }

    /** Returns whether a table that this format writes keeps its columns' names. The default is true. */
    default boolean writesNames() {
        return true;
    }
}
