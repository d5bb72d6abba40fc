package dev.koopman.io.array;

import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A file of arrays, and what must be closed with it. */
record ArrayFile(List<RawArray> arrays, Closeable resource) implements RawFile {
    /** Returns the first bytes of a file as characters, in which to look for a signature. */
    static String latin1(ByteBuffer head) {
        return StandardCharsets.ISO_8859_1.decode(head).toString();
    }

    @Override
    public void close() throws IOException {
        resource.close();
    }
}
