package dev.koopman.io.array.hdf5;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.io.array.ArrayFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** HDF5 files. The library that reads them loads only when one is opened. */
public final class Hdf5Format extends DeclaredRecipe implements DataFormat {
    private static final Declaration DECLARATION = Declaration.of("hdf5", "HDF5 files, and so MATLAB 7.3 and NetCDF-4");

    private Hdf5Format() {
        super(DECLARATION.defaults());
    }

    @Override
    public List<String> extensions() {
        return List.of("h5", "hdf5");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        String start = ArrayFile.latin1(head);
        // A block of the writer's own may come first, as MATLAB's does. Its size is a power of two from 512 on.
        return IntStream.of(0, 512, 1024, 2048).anyMatch(offset -> start.startsWith("\u0089HDF\r\n", offset));
    }

    @Override
    public RawFile open(Path file) throws IOException {
        // Otherwise SLF4J, which the library logs through, prints that it has no provider.
        System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
        return Hdf5Reader.open(file);
    }

    /** Offers {@code hdf5}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new Hdf5Format());
        }
    }
}
