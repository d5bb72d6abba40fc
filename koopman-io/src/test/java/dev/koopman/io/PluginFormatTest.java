package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The provider here is listed in the tests' META-INF/services. */
public class PluginFormatTest extends FileTest {
    private static final Declaration DECLARATION = Declaration.of("logger", "four rows, whatever the file holds");

    @Test
    void aPluginsColumnsGetTheSameTreatmentAsText() {
        assertThat(rewritten(file("run.logger", ""), DEFAULTS.withMissing(TableOptions.Missing.INTERPOLATE)))
                .isEqualTo("episode,stamp,x¶a,1970-01-01T00:00:00Z,3¶a,1970-01-01T00:01:00Z,2"
                        + "¶a,1970-01-01T00:02:00Z,1¶a,1970-01-01T00:03:00Z,0");
    }

    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new Logger());
        }
    }

    private static final class Logger extends DeclaredRecipe implements DataFormat, RawFile, RawTable, Chunk {
        private boolean delivered;

        Logger() {
            super(DECLARATION.defaults());
        }

        @Override
        public List<String> extensions() {
            return List.of("logger");
        }

        @Override
        public RawFile open(Path file) {
            return this;
        }

        @Override
        public Optional<RawTable> table() {
            return Optional.of(this);
        }

        @Override
        public List<RawColumn> columns() {
            return List.of(
                    RawColumn.of("episode", RawColumn.Type.TEXT),
                    RawColumn.of("stamp", RawColumn.Type.TIMESTAMP),
                    RawColumn.of("x", RawColumn.Type.REAL),
                    RawColumn.of("photo", RawColumn.Type.OTHER));
        }

        @Override
        public void rewind() {
            delivered = false;
        }

        @Override
        public Chunk next() {
            Chunk chunk = delivered ? null : this;
            delivered = true;
            return chunk;
        }

        @Override
        public int rows() {
            return 4;
        }

        @Override
        public void numbers(int column, int from, int count, double[] target, int offset) {
            System.arraycopy(new double[] {0, Double.NaN, 2, 3}, from, target, offset, count);
        }

        @Override
        public String text(int column, int row) {
            return "a";
        }

        @Override
        public Temporal timestamp(int column, int row) {
            return Instant.ofEpochSecond(180 - 60L * row);
        }

        @Override
        public void close() {}
    }
}
