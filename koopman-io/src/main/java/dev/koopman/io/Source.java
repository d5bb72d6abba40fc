package dev.koopman.io;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.Columns;
import dev.koopman.api.table.Roles;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** An open file as a table with time running down it, and its name for messages. */
record Source(String name, RawTable table, Kind kind) implements Columns {
    private static final int HEAD = 4096;

    /** Which of the {@link FileOptions} for one kind of file apply. */
    enum Kind {
        TEXT,
        NAMED_ARRAYS,
        OTHER
    }

    static Source open(Path path, TableOptions options, FileOptions fileOptions, Scratch scratch) {
        boolean standardInput = path.toString().equals("-");
        String name = standardInput ? "standard input" : path.toString();
        return Failures.naming(name, () -> {
            Path file = unpacked(
                    standardInput ? copy(fileOptions.standardInput(), scratch) : regular(path, scratch), scratch);
            RawFile raw = scratch.own(Formats.forReading(
                            Formats.extension(path),
                            head(file),
                            fileOptions.text().withEmptyEnd(options.emptyState()))
                    .open(file));
            Optional<RawTable> table = raw.table();
            if (table.isEmpty()) {
                List<RawArray> arrays = raw.arrays();
                boolean named = arrays.stream().anyMatch(array -> !array.name().isEmpty());
                return new Source(
                        name, Variables.table(arrays, options, fileOptions), named ? Kind.NAMED_ARRAYS : Kind.OTHER);
            }
            return new Source(
                    name,
                    fileOptions.transpose() ? Transposed.of(table.get(), scratch) : table.get(),
                    raw instanceof TextTable ? Kind.TEXT : Kind.OTHER);
        });
    }

    /** Returns "run.csv line 14". */
    String place(double place) {
        return name + " " + table.placeName() + " " + (long) place;
    }

    /** Returns the warnings about the file and its columns, with its name in front. */
    List<Warning> warnings(Roles roles) {
        return Stream.concat(table.warnings().stream(), roles.warnings().stream())
                .map(warning -> new Warning(warning.code(), name + ": " + warning.message()))
                .toList();
    }

    @Override
    public List<RawColumn> list() {
        return table.columns();
    }

    @Override
    public Looks looksOfText(int column) {
        try {
            return Clock.looks(table, column);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Path regular(Path path, Scratch scratch) throws IOException {
        if (Files.isDirectory(path)) {
            throw new DataException("it is a folder: give the files in it");
        }
        if (Files.isRegularFile(path)) {
            return path;
        }
        try (InputStream pipe = Files.newInputStream(path)) {
            return copy(pipe, scratch);
        }
    }

    private static Path unpacked(Path file, Scratch scratch) throws IOException {
        byte[] head = head(file);
        if (head.length < 2 || head[0] != 0x1f || head[1] != (byte) 0x8b) {
            return file;
        }
        try (InputStream packed = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(packed, 1 << 16)) {
            return copy(in, scratch);
        }
    }

    private static Path copy(InputStream in, Scratch scratch) throws IOException {
        Path file = scratch.temporaryFile();
        byte[] buffer = new byte[1 << 16];
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                Progress.checkInterrupt();
                out.write(buffer, 0, count);
            }
        }
        return file;
    }

    private static byte[] head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(HEAD);
        }
    }
}
