package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import dev.koopman.io.array.StoredArray;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetcdfFilesTest extends BinaryFileTest {
    private static final List<String> KINDS = List.of("cdf1.nc", "cdf2.nc", "cdf5.nc", "netcdf4.nc");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "default_fill",
                "default_fill_packed",
                "fill",
                "codes",
                "range",
                "unpacked_range",
                "bounds",
                "unsigned"
            })
    void everyKindOfFileFollowsCfOnMissingAndPackedValues(String variable) throws IOException {
        for (String kind : KINDS) {
            assertThat(Arrays.toString(values(unpacked(kind), variable)))
                    .as(kind)
                    .isEqualTo("[1.0, 3.0, NaN, NaN]");
        }
    }

    @Test
    void aVariableKeepsItsDimensionsAndAttributes() throws IOException {
        for (String kind : KINDS) {
            try (RawFile file = open(unpacked(kind))) {
                assertThat(file.arrays()).extracting(RawArray::name).doesNotContain("x", "n", "label");
                assertThat(((StoredArray) array(file, "h")).dimensions()).containsExactly("time", "x");
                StoredArray time = (StoredArray) array(file, "time");
                assertThat(time.dimensions()).containsExactly("time");
                assertThat(time.attributes().text("units")).isEqualTo("hours since 2024-01-01");
            }
        }
    }

    @Test
    void timesServeOnlyTheVariablesAlongTheirDimension() {
        for (String kind : KINDS) {
            Path file = unpacked(kind);
            assertThat(rewritten(file, DEFAULTS.withState("x1"), FILES.withVariable("h")))
                    .matches("time[^,]*,x1¶0,0¶2,3¶4,6¶6,9");
            assertThat(read(DEFAULTS, FILES.withVariable("h"), file).schema().timeUnit())
                    .isEqualTo("hours");
            assertThat(rewritten(file, FILES.withVariable("fill"))).isEqualTo("fill¶1¶3");
        }
    }

    @Test
    void aVariableAloneInItsRecordsIsNotPadded() throws IOException {
        assertThat(values(unpacked("unpadded.nc"), "h")).containsExactly(counting(12));
    }

    @Test
    void theSizeOfAStreamedFileGivesItsRecords() throws IOException {
        byte[] bytes = resource("cdf1.nc");
        Arrays.fill(bytes, 4, 8, (byte) -1);
        assertThat(values(file("a.nc", bytes), "h")).containsExactly(counting(12));
    }

    @Test
    void aFileThatLacksItsLastValueIsRefused() {
        for (String kind : KINDS) {
            byte[] bytes = resource(kind);
            Path cut = file("cut.nc", Arrays.copyOf(bytes, bytes.length - 3));
            assertThatThrownBy(() -> DataFiles.open(cut)).hasMessageContaining("cut short");
        }
    }
}
