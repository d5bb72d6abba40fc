package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads measurements from text tables, NumPy, MATLAB and HDF5 files, and any format that a plugin adds. The format is
 * known by the file's content. The path {@code -} is standard input.
 *
 * <pre>{@code
 * try (FileData data = DataFiles.read(path, ReadOptions.defaults().withInputs(List.of("pump")))) {
 *     KoopmanModel model = koopman.fit(data);
 * }
 * }</pre>
 */
public final class DataFiles {
    private DataFiles() {}

    /** Reads a file with the default options. */
    public static FileData read(Path file) {
        return read(file, ReadOptions.defaults());
    }

    /** Reads a file. */
    public static FileData read(Path file, ReadOptions options) {
        return read(List.of(file), options);
    }

    /**
     * Reads files, each as at least one episode, and matches their columns by name. Every row is checked here, so
     * reading the result raises no error about the data.
     *
     * @throws DataException naming the file and the place, if one cannot be read or is ambiguous
     * @throws SpecException if the options contradict each other
     */
    public static FileData read(List<Path> files, ReadOptions options) {
        if (files.isEmpty()) {
            throw new DataException("there is no data file");
        }
        Scratch scratch = new Scratch();
        try {
            return new Loader(options.settings(), scratch).load(files);
        } catch (RuntimeException | Error failure) {
            scratch.close();
            throw failure;
        }
    }
}
