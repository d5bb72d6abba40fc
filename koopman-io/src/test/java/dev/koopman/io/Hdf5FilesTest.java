package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.TableOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Hdf5FilesTest extends BinaryFileTest {
    private static final List<String> VERSIONS = List.of("earliest.h5", "latest.h5");

    @ParameterizedTest
    @CsvSource({
        "bounded, 35",
        "paged, 35",
        "rows, 35",
        "columns, 35",
        "both, 35",
        "cube, 60",
        "long, 300",
        "single, 35",
        "implicit, 35",
        "skipped, 4"
    })
    void chunksComeBackInPlaceWhateverTheirIndexAndFilters(String dataset, int count) throws IOException {
        for (String version : VERSIONS) {
            assertThat(values(unpacked(version), dataset)).as(version).containsExactly(counting(count));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"holes", "bounded_holes"})
    void aChunkThatWasNeverWrittenHasTheFillValue(String dataset) throws IOException {
        double[] expected = new double[300];
        Arrays.setAll(expected, row -> row == 2 || row == 299 ? row : -1);
        for (String version : VERSIONS) {
            assertThat(values(unpacked(version), dataset)).as(version).containsExactly(expected);
        }
    }

    @Test
    void aChangedByteFailsItsChecksum() throws IOException {
        byte[] bytes = resource("latest.h5");
        assertThat(values(file("a.h5", bytes), "checked")).startsWith('C', 'H');
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("CHECKSUM")]++;
        assertThatThrownBy(() -> values(file("b.h5", bytes), "checked")).hasMessageContainingAll("checked", "checksum");
    }

    @ParameterizedTest
    @CsvSource({"virtual, Virtual", "scaled, scaleoffset", "unwritten, ever written"})
    void aDatasetThatCannotBeReadIsRefusedWithTheCause(String dataset, String cause) {
        for (String version : VERSIONS) {
            assertThatThrownBy(() -> rewritten(unpacked(version), FILES.withVariable(dataset)))
                    .isInstanceOf(DataException.class)
                    .hasMessageContainingAll(dataset, cause)
                    .hasMessageNotContaining("damaged");
        }
    }

    @Test
    void recordsAreATableWithDatesLabelsAndSwitches() {
        Path file = unpacked("records.h5");
        TableOptions options = DEFAULTS.withState("a", "v2").withInputs("on");
        assertThat(rewritten(file, options))
                .isEqualTo(
                        "episode,time,a,v2,on¶é,2024-03-29 14:30:00,0,0,0¶é,2024-03-29 14:31:00,0.5,-1,1¶é,2024-03-29 14:32:00,1,-2,0");
        assertThat(rewritten(file, DEFAULTS.withState("z"), FILES.withVariable("log")))
                .endsWith(",0+2j");
        assertThatThrownBy(() -> rewritten(file, FILES.withVariable("log,log"))).hasMessageContaining("alone");
    }
}
