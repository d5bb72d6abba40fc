package dev.koopman.io;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.io.disk.AtomicFile;
import dev.koopman.io.disk.Failures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The {@code .kpm} file: a zip of {@code model.json} and {@code .npy} arrays, which {@code numpy.load} opens. It names no
 * Java class, and loading runs no code from it. Arrays come back bit for bit, and equal parts give equal bytes. Every
 * failure is a {@link ModelFileException} that names the file.
 */
public final class ModelFile {
    private ModelFile() {}

    /** Saves a model {@linkplain AtomicFile atomically}. */
    public static void write(KoopmanModel model, Path file) {
        writePart(model.save(), file);
    }

    /** Loads a model. Its liftings are rebuilt by the decoders that the registry finds. */
    public static KoopmanModel read(Path file) {
        SavedPart part = readPart(file);
        try {
            return KoopmanModel.restore(part);
        } catch (KoopmanException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    /** Saves a part {@linkplain AtomicFile atomically}. */
    public static void writePart(SavedPart part, Path file) {
        try {
            AtomicFile.write(file, out -> PartWriter.write(part, out));
        } catch (DataException failure) {
            throw new ModelFileException(failure.getMessage(), failure);
        }
    }

    /** Writes a part to a stream, which stays open. */
    public static void writePart(SavedPart part, OutputStream out) {
        try {
            PartWriter.write(part, out);
        } catch (IOException failure) {
            throw new ModelFileException("cannot write the model: " + Failures.reason(failure), failure);
        }
    }

    /** Loads a part. */
    public static SavedPart readPart(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return readPart(in, file.toString());
        } catch (IOException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    /** Reads a part from a stream, to its end. The stream stays open. */
    public static SavedPart readPart(InputStream in) {
        return readPart(in, "the saved model");
    }

    /** Returns the bytes of a part's file. */
    public static byte[] toBytes(SavedPart part) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        writePart(part, bytes);
        return bytes.toByteArray();
    }

    /** Rebuilds what {@link #toBytes} gave. */
    public static SavedPart fromBytes(byte[] bytes) {
        return readPart(new ByteArrayInputStream(bytes));
    }

    private static SavedPart readPart(InputStream in, String name) {
        try {
            return PartReader.read(in);
        } catch (ModelFileException | IOException | UncheckedIOException failure) {
            throw unreadable(name, failure);
        }
    }

    private static ModelFileException unreadable(String name, Exception failure) {
        Progress.checkInterrupt();
        return new ModelFileException("cannot load " + name + ": " + Failures.reason(failure), failure);
    }
}
