package dev.koopman.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.io.DataFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script among the resources says what each file holds. The system property {@code fuzz.inputs} lengthens the fuzzing. */
class ParquetFormatTest {
    private static final List<String> FILES = List.of("snappy", "gzip", "zstd", "lz4", "delta");

    @TempDir
    Path folder;

    @Test
    void everyCodecAndEncodingGivesTheSameRows() throws IOException {
        for (String name : FILES) {
            // Most of the columns rise evenly, so they are state only by name.
            Trajectories data = read(
                    resource(name),
                    TableOptions.defaults()
                            .withEpisode("run")
                            .withState("real", "single", "whole", "unsigned", "money", "pose.x"));
            assertThat(data.schema().timeStep()).isEqualTo(0.25);
            assertThat(data.episodes()).extracting(Trajectory::label).containsExactly("first", "fir");
            Matrix rows =
                    data.episodes().get(0).states().above(data.episodes().get(1).states());
            assertThat(rows.rows()).as("the rows before the null").isEqualTo(39);
            for (int k = 0; k < rows.rows(); k++) {
                assertThat(rows.row(k))
                        .as(name)
                        .containsExactly(k / 8.0, -k / 4.0, k * k - 100, 0x1p63 + 2048 * k, (k - 20) / 100.0, 2 * k);
            }
        }
    }

    @Test
    void aRefusalNamesItsCause() throws IOException {
        byte[] whole = resource("snappy");
        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 1), TableOptions.defaults()))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(resource("brotli"), TableOptions.defaults()))
                .hasMessageContaining("BROTLI");
        byte[] changed = resource("zstd");
        changed[60]++;
        assertThatThrownBy(() -> read(changed, TableOptions.defaults().withState("real")))
                .hasMessageContaining("checksum");
    }

    @Test
    void aDamagedFileIsReadOrRefused() throws IOException {
        int inputs = Integer.getInteger("fuzz.inputs", 300);
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < inputs; i++) {
            byte[] bytes = resource(FILES.get(i % FILES.size()));
            random.ints(1 + random.nextInt(4), 0, bytes.length)
                    .forEach(at -> bytes[at] ^= (byte) (1 + random.nextInt(255)));
            try (RawFile file = ParquetTable.open(Files.write(folder.resolve("input"), bytes))) {
                readLastRows(file.table().orElseThrow());
            } catch (DataException refusal) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, inputs - 1);
    }

    private static void readLastRows(RawTable table) throws IOException {
        for (Chunk chunk = table.next(); chunk != null; chunk = table.next()) {
            for (int column = 0; column < table.columns().size() && chunk.rows() > 0; column++) {
                if (table.columns().get(column).type() != RawColumn.Type.OTHER) {
                    chunk.text(column, chunk.rows() - 1);
                }
            }
        }
    }

    private Trajectories read(byte[] bytes, TableOptions options) throws IOException {
        return DataFiles.read(Files.write(folder.resolve("run.parquet"), bytes), options);
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = ParquetFormatTest.class.getResourceAsStream("/" + name + ".parquet")) {
            return in.readAllBytes();
        }
    }
}
