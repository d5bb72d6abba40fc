package dev.koopman.arrow.format;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.TableSink;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/**
 * Arrow's IPC files and streams, compressed or not. A table is written as an uncompressed file. Every program that
 * reads data loads this class, so it names none of Arrow's.
 */
public final class ArrowFormat extends DeclaredRecipe implements DataFormat {
    static final String FILE_MARK = "ARROW1";
    static final String OLD_FEATHER_MARK = "FEA1\0";

    private static final String STREAM_MARK = "\377\377\377\377";
    private static final Declaration DECLARATION =
            Declaration.of("arrow", "an Arrow IPC file or stream, compressed or not");

    private ArrowFormat() {
        super(DECLARATION.defaults());
    }

    @Override
    public List<String> extensions() {
        return List.of("arrow", "feather", "ipc");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        String start = start(head);
        return start.startsWith(FILE_MARK + "\0")
                || start.startsWith(STREAM_MARK)
                || start.startsWith(OLD_FEATHER_MARK);
    }

    @Override
    public RawFile open(Path file) throws IOException {
        ArrowSetup.prepare();
        return IpcTable.open(file);
    }

    @Override
    public TableSink create(SeekableByteChannel channel, List<RawColumn> columns) {
        ArrowSetup.prepare();
        return new IpcSink(channel, columns);
    }

    /** Returns the next eight bytes, or as many as there are, as a character each. */
    static String start(ByteBuffer bytes) {
        return StandardCharsets.ISO_8859_1
                .decode(bytes.slice(bytes.position(), Math.min(8, bytes.remaining())))
                .toString();
    }

    /** Offers {@code arrow}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new ArrowFormat());
        }
    }
}
