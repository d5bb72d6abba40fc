package dev.koopman.io;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.io.disk.AtomicFile;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.model.PartReader;
import dev.koopman.io.model.PartWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The {@code .kpm} file: a zip of {@code model.json} and {@code .npy} arrays, which {@code numpy.load} opens. A model
 * that one release saves opens, whole, in every later one. The file names no Java class, and loading runs no code from
 * it. Arrays come back bit for bit, and equal models give equal bytes. Every failure is a {@link ModelFileException},
 * which names the file if there is one.
 */
public final class ModelFile {
    private static final String UNNAMED = "the saved model";

    private ModelFile() {}

    /** Saves a model under a temporary name and then moves it, so an older file survives a failure. */
    public static void write(KoopmanModel model, Path file) {
        SavedPart part = model.save();
        try {
            AtomicFile.write(file, out -> PartWriter.write(part, out));
        } catch (DataException failure) {
            throw new ModelFileException(failure.getMessage(), failure);
        }
    }

    /** Writes a model's file to a stream, which is flushed and stays open. */
    public static void write(KoopmanModel model, OutputStream out) {
        writePart(model.save(), out);
    }

    /** Loads a model. That needs the modules and plugins of its liftings, but not its regressor's. */
    public static KoopmanModel read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return restore(readPart(in, file.toString()), file.toString());
        } catch (IOException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    /** Loads a model from a stream, such as a resource. The stream is read to its end, and stays open. */
    public static KoopmanModel read(InputStream in) {
        return restore(readPart(in, UNNAMED), UNNAMED);
    }

    /**
     * Returns any part in the form of a model file, to send it to another process. Later releases read a model and its
     * parts; a summary or statistics are only for the release that saved them.
     */
    public static byte[] toBytes(SavedPart part) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        writePart(part, bytes);
        return bytes.toByteArray();
    }

    /** Returns the part that {@link #toBytes} took, or a model file's plain values. It needs no plugin. */
    public static SavedPart fromBytes(byte[] bytes) {
        return readPart(new ByteArrayInputStream(bytes), UNNAMED);
    }

    private static void writePart(SavedPart part, OutputStream out) {
        try {
            PartWriter.write(part, out);
        } catch (IOException failure) {
            throw new ModelFileException("cannot write the model: " + Failures.reason(failure), failure);
        }
    }

    private static KoopmanModel restore(SavedPart part, String name) {
        try {
            return KoopmanModel.restore(part);
        } catch (KoopmanException failure) {
            throw unreadable(name, failure);
        }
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
