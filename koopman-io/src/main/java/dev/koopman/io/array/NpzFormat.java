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

/** NumPy's zip of arrays. Only those in use are unpacked. */
public final class NpzFormat extends DeclaredRecipe implements DataFormat {
    private static final Declaration DECLARATION = Declaration.of("npz", "a zip of named NumPy arrays");

    private NpzFormat() {
        super(DECLARATION.defaults());
    }

    @Override
    public List<String> extensions() {
        return List.of("npz");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        String start = ArrayFile.latin1(head);
        // The name of the first entry starts at byte 30, and its length is at byte 26.
        return start.startsWith("PK\3\4") && start.length() > 30 && start.startsWith(".npy", 26 + start.charAt(26));
    }

    @Override
    public RawFile open(Path file) throws IOException {
        return NpzArray.open(file);
    }

    /** Offers {@code npz}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new NpzFormat());
        }
    }
}
