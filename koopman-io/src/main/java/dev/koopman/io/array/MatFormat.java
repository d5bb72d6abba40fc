package dev.koopman.io.array;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/** MATLAB's files before version 7.3, which is HDF5. The library that reads them loads only when one is opened. */
public final class MatFormat extends DeclaredRecipe implements DataFormat {
    private static final Declaration DECLARATION = Declaration.of("mat", "MATLAB files of versions 5 to 7");

    private MatFormat() {
        super(DECLARATION.defaults());
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        String start = ArrayFile.latin1(head);
        return start.startsWith("\0\1IM", 124) || start.startsWith("\1\0MI", 124);
    }

    @Override
    public RawFile open(Path file) throws IOException {
        return MatArray.open(file);
    }

    /** Offers {@code mat}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new MatFormat());
        }
    }
}
