package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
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
    static final ReadOptions DEFAULTS = ReadOptions.defaults();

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

    Trajectories read(String text, ReadOptions options) {
        return read(options, file("run.csv", text));
    }

    static Trajectories read(ReadOptions options, Path... files) {
        try (FileData data = DataFiles.read(List.of(files), options)) {
            Trajectories all = Trajectories.from(data);
            if (!all.rowCount().equals(data.rowCount())) {
                throw new AssertionError("promised " + data.rowCount() + " rows, and gave " + all.rowCount());
            }
            return all;
        }
    }

    /** Returns what a file holds, as we would write it. */
    String rewritten(String text, ReadOptions options) {
        return rewritten(file("run.csv", text), options);
    }

    static String rewritten(Path file, ReadOptions options) {
        try (FileData data = DataFiles.read(file, options)) {
            StringWriter out = new StringWriter();
            TableWriter.create().withTimeStyle(data.timeStyle()).writeCsv(data, out);
            return out.toString().strip().replace('\n', '¶');
        }
    }

    void assertRefused(String text, ReadOptions options, String... words) {
        assertThatThrownBy(() -> read(text, options))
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
