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

/** MATLAB's files before version 7.3, which is HDF5. The library for 5 to 7 loads only when it is needed. */
public final class MatFormat extends DeclaredRecipe implements DataFormat {
    private static final Declaration DECLARATION = Declaration.of("mat", "MATLAB files of versions 4 to 7");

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
        return start.startsWith("\0\1IM", 124)
                || start.startsWith("\1\0MI", 124)
                || Mat4Header.of(head).isPresent();
    }

    @Override
    public RawFile open(Path file) throws IOException {
        FileBytes bytes = FileBytes.of(file);
        return Mat4Header.at(bytes, 0).isPresent() ? new ArrayFile(Mat4Header.arrays(bytes)) : Mat5Array.open(file);
    }

    /** Returns the shape of a row or a column as that of a vector, which MATLAB lacks: either is a series of samples. */
    public static List<Long> squeezed(List<Long> shape) {
        return shape.size() == 2 && shape.contains(1L) ? List.of(shape.get(0) * shape.get(1)) : shape;
    }

    /** Offers {@code mat}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new MatFormat());
        }
    }
}
