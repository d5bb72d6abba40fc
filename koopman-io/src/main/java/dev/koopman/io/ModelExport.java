package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.disk.AtomicFile;
import dev.koopman.io.export.CExport;
import dev.koopman.io.export.FmuExport;
import dev.koopman.io.export.JsonExport;
import dev.koopman.io.export.MatExport;
import dev.koopman.io.export.ModelMatrices;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Writes a model for other programs. As C or an FMU it runs without Java. A MATLAB 5 file and JSON hold its matrices
 * and spectrum, with the same names in both: {@code A}, {@code B}, {@code C}, {@code offset}, {@code eigenvalues}, {@code modes} and so on. An export cannot
 * be loaded as a model: that is what {@link ModelFile} is for.
 */
public final class ModelExport {
    private ModelExport() {}

    /**
     * Writes a file {@linkplain AtomicFile atomically}, in the format that its name ends with.
     *
     * @throws SpecException if that is not {@code .mat}, {@code .json}, {@code .c} or {@code .fmu}, or cannot hold the model
     * @throws DataException if the file cannot be written
     */
    public static void write(KoopmanModel model, Path file) {
        write(model, file, warning -> {});
    }

    /**
     * Writes a file as {@link #write(KoopmanModel, Path)} does, and tells a listener what it lacks. A {@code .c} file gets
     * its header beside it. An FMU is compiled by the command in the variable {@code CC}, or else by {@code cc}.
     */
    public static void write(KoopmanModel model, Path file, Consumer<Warning> warnings) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        String ending = name.substring(Math.max(0, name.lastIndexOf('.')));
        switch (ending) {
            case ".mat" -> AtomicFile.write(file, out -> MatExport.write(model, out));
            case ".json" -> AtomicFile.write(file, out -> JsonExport.write(model, out));
            case ".c" -> CExport.of(model, file).write(file);
            case ".fmu" -> FmuExport.write(model, file, System.getenv().getOrDefault("CC", "cc"), warnings);
            default ->
                throw new SpecException("cannot export to " + file
                        + ": the name must end with .mat or .json for the matrices, or with .c or .fmu for code");
        }
        if (ending.equals(".mat") || ending.equals(".json")) {
            omission(model).ifPresent(warnings);
        } else if (model.forcing().isPresent()) {
            warnings.accept(new Warning(
                    "forcing-zero",
                    "the code sets the model's derived input to zero, as a forecast does: trust only its first steps"));
        }
    }

    /** Returns a warning if the model cannot be simulated from its {@code .mat} or JSON export alone. */
    public static Optional<Warning> omission(KoopmanModel model) {
        return ModelMatrices.omission(model);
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
