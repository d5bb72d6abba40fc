package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of files share. In their tables, ¶ is a line end. */
abstract class FileTest {
    static final TableOptions DEFAULTS = TableOptions.defaults();
    static final FileOptions FILES = FileOptions.defaults();

    @TempDir
    Path folder;

    Path file(String name, byte[] content) {
        try {
            return Files.write(folder.resolve(name), content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Path file(String name, String text) {
        return file(name, text.replace('¶', '\n').getBytes(StandardCharsets.UTF_8));
    }

    Trajectories read(String text) {
        return read(text, DEFAULTS);
    }

    Trajectories read(String text, TableOptions options) {
        return read(options, file("run.csv", text));
    }

    Trajectories read(String text, FileOptions fileOptions) {
        return read(DEFAULTS, fileOptions, file("run.csv", text));
    }

    static Trajectories read(TableOptions options, Path... files) {
        return read(options, FILES, files);
    }

    static Trajectories read(TableOptions options, FileOptions fileOptions, Path... files) {
        try (FileData data = DataFiles.open(List.of(files), options, fileOptions)) {
            Trajectories all = Trajectories.from(data);
            if (!all.rowCount().equals(data.rowCount())) {
                throw new AssertionError("promised " + data.rowCount() + " rows, and gave " + all.rowCount());
            }
            return all;
        }
    }

    /** Returns what a file holds, as we would write it. */
    String rewritten(String text, TableOptions options) {
        return rewritten(file("run.csv", text), options);
    }

    String rewritten(String text, FileOptions fileOptions) {
        return rewritten(file("run.csv", text), fileOptions);
    }

    static String rewritten(Path file, TableOptions options) {
        return rewritten(file, options, FILES);
    }

    static String rewritten(Path file, FileOptions fileOptions) {
        return rewritten(file, DEFAULTS, fileOptions);
    }

    static String rewritten(Path file, TableOptions options, FileOptions fileOptions) {
        try (FileData data = DataFiles.open(file, options, fileOptions)) {
            StringWriter out = new StringWriter();
            TableWriter.create().withTimesLike(data).writeCsv(data, out);
            return out.toString().strip().replace('\n', '¶');
        }
    }

    void assertRefused(String text, TableOptions options, String... words) {
        assertThatThrownBy(() -> read(text, options))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll(words);
    }

    void assertRefused(String text, FileOptions fileOptions, String... words) {
        assertThatThrownBy(() -> read(text, fileOptions))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll(words);
    }

    static List<Integer> lengths(Trajectories data) {
        return data.episodes().stream().map(Trajectory::rows).toList();
    }

    static List<String> codes(Trajectories data) {
        return data.warnings().stream().map(Warning::code).toList();
    }
}
