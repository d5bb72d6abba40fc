package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.disk.AtomicFile;
import dev.koopman.io.export.JsonExport;
import dev.koopman.io.export.MatExport;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Writes a model's matrices and spectrum for other programs, as a MATLAB 5 file or as JSON, with the same names in
 * both: {@code A}, {@code B}, {@code C}, {@code offset}, {@code eigenvalues}, {@code modes} and so on. An export cannot
 * be loaded as a model: that is what {@link ModelFile} is for.
 */
public final class ModelExport {
    private ModelExport() {}

    /**
     * Writes a file {@linkplain AtomicFile atomically}, in the format that its name ends with.
     *
     * @throws SpecException if that is neither {@code .mat} nor {@code .json}
     * @throws DataException if the file cannot be written
     */
    public static void write(KoopmanModel model, Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
            case ".mat" -> AtomicFile.write(file, out -> MatExport.write(model, out));
            case ".json" -> AtomicFile.write(file, out -> JsonExport.write(model, out));
            default -> throw new SpecException("cannot export to " + file + ": the name must end with .mat or .json");
        }
    }

    /**
     * Writes JSON in UTF-8 to a stream, which stays open.
     *
     * @throws UncheckedIOException if the stream fails
     */
    public static void writeJson(KoopmanModel model, OutputStream out) {
        try {
            JsonExport.write(model, out);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
