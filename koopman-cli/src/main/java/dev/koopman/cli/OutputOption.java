package dev.koopman.cli;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.cli.console.Console;
import dev.koopman.io.AtomicFile;
import dev.koopman.io.TableWriter;
import dev.koopman.io.TimeStyle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Sends a table or a text to standard output, or to a file that appears whole or not at all. */
final class OutputOption {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to a file, not to standard output.")
    private @Nullable Path file;

    /** Writes a table as it is computed, and notes its warnings. */
    void write(Console console, DataSource table, TimeStyle times) {
        TableWriter writer = TableWriter.create().withTimeStyle(times).withProgress(console.progress());
        try {
            if (file == null || OutputFile.isStandard(file)) {
                writer.writeCsv(table, console.out());
            } else {
                writer.write(table, file);
                console.warn(unnamedRoles(table.schema(), file));
            }
        } finally {
            console.warn(table.warnings()); // They also hold for the rows that went down a pipe before it closed.
        }
    }

    /** An array has no names, so whoever reads it back would take its episodes, times and inputs for state. */
    private static List<Warning> unnamedRoles(Schema schema, Path file) {
        List<String> options = new ArrayList<>();
        schema.episodeName().ifPresent(name -> options.add("--episode 1"));
        schema.timeName().ifPresent(name -> options.add("--time " + (options.size() + 1)));
        int firstInput = options.size() + schema.channels().state().size() + 1;
        int end = firstInput + schema.channels().inputs().size();
        if (end > firstInput) {
            options.add(IntStream.range(firstInput, end)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(",", "--input ", "")));
        }
        schema.weightName().ifPresent(name -> options.add("--weight " + end));
        return options.isEmpty() || !file.toString().toLowerCase(Locale.ROOT).endsWith(".npy")
                ? List.of()
                : List.of(new Warning(
                        "unnamed-columns", file + " has no column names: read it with " + String.join(" ", options)));
    }

    void write(Console console, String text) {
        if (file == null || OutputFile.isStandard(file)) {
            console.print(text);
        } else {
            AtomicFile.write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
        }
    }
}
