package dev.koopman.cli;

import dev.koopman.api.data.DataSource;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import dev.koopman.io.TableWriter;
import dev.koopman.io.disk.AtomicFile;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Sends a table or a text to standard output, or to a file that appears whole or not at all. */
final class OutputOption {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to a file, not to standard output.")
    private @Nullable Path file;

    boolean isStandard() {
        return file == null || OutputFile.isStandard(file);
    }

    /** Writes a table as it is computed, and notes its warnings. */
    void write(Console console, DataSource table) {
        write(console, table, TableWriter.create());
    }

    /** Writes a table that is computed from some data, with times like the data's. */
    void write(Console console, DataSource table, FileData origin) {
        write(console, table, TableWriter.create().withTimesLike(origin));
    }

    private void write(Console console, DataSource table, TableWriter silent) {
        TableWriter writer = silent.withProgress(console.progress());
        try {
            if (file == null || OutputFile.isStandard(file)) {
                writer.writeCsv(table, console.out());
            } else {
                console.warn(writer.write(table, file));
            }
        } finally {
            console.warn(table.warnings()); // They also hold for the rows that went down a pipe before it closed.
        }
    }

    void write(Console console, String text) {
        if (file == null || OutputFile.isStandard(file)) {
            console.print(text);
        } else {
            AtomicFile.write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
        }
    }

    /** Runs work that writes text piece by piece. Each piece goes out at once, though a plain file appears only at the end. */
    void stream(Console console, Consumer<Consumer<String>> work) {
        if (file == null || OutputFile.isStandard(file)) {
            work.accept(console::print);
        } else {
            AtomicFile.write(
                    file, out -> work.accept(Console.of(console.in(), out, OutputStream.nullOutputStream())::print));
        }
    }
}
