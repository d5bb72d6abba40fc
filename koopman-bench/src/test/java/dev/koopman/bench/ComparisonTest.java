package dev.koopman.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.DataException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonTest {
    private static final Timing RECORDED = timing(1e6, 0.100, 0.104, 0.131);

    @Test
    void noisyIterationsAreNoRegression() {
        assertThat(verdict(RECORDED, timing(1.05e6, 0.190, 0.112, 0.240))).isEqualTo("same");
    }

    @Test
    void oneLuckyIterationInTheBaselineIsNotTheStandard() {
        assertThat(verdict(timing(1e6, 0.07, 0.10, 0.11), RECORDED)).isEqualTo("same");
    }

    @Test
    void aSuspectIsClearedByALaterRun() {
        Timing slow = timing(1e6, 0.15, 0.16, 0.15);
        assertThat(verdict(RECORDED, slow, slow, RECORDED)).isEqualTo("same");
    }

    @Test
    void aSlowdownInAllThreeRunsIsARegression() {
        Timing slow = timing(1e6, 0.125, 0.126, 0.14);
        assertThat(verdict(RECORDED, slow, slow, slow)).isEqualTo("SLOWER");
        assertThat(verdict(slow, RECORDED)).isEqualTo("faster");
    }

    @Test
    void moreAllocationIsARegressionEvenInLessTime() {
        Timing greedy = timing(1.3e6, 0.05, 0.05, 0.05);
        assertThat(verdict(RECORDED, greedy, greedy, greedy)).isEqualTo("ALLOCATES MORE");
    }

    @Test
    void oneObjectInACallThatHadNoneIsARegressionAndTheHarnesssShareIsNot() {
        Timing none = timing(1e-4, 2e-8);
        Timing one = timing(16, 2e-8);
        assertThat(verdict(none, one, one, one)).isEqualTo("ALLOCATES MORE");
        assertThat(verdict(none, timing(3e-3, 2e-8))).isEqualTo("same");
    }

    @Test
    void aBaselineReadsBackAndOneWithoutTimesIsRefused(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("baseline.json");
        RecordedTimings baseline =
                new RecordedTimings("today", Machine.current(), Profile.QUICK, 0.1, List.of(RECORDED));
        baseline.write(file);
        assertThat(RecordedTimings.read(file)).isEqualTo(baseline);

        Files.writeString(file, Files.readString(file).replaceFirst("\\[ 0\\.1[^]]*]", "[]"));
        assertThatThrownBy(() -> RecordedTimings.read(file))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("needs positive times");
    }

    @Test
    void aFoldersJarsReplaceTheirNamesakesOfAnyVersion(@TempDir Path folder) throws IOException {
        Path earlier = Files.createFile(folder.resolve("koopman-api-0.0.9.jar"));
        Path kept = Path.of("koopman-io-0.1.0.jar");
        Build build = new Build(List.of(Path.of("koopman-api-0.1.0.jar"), kept));
        assertThat(build.with(folder).jars()).containsExactly(kept, earlier);
    }

    /** Judges recorded runs, all of which must be asked for. */
    private static String verdict(Timing before, Timing... runs) {
        Iterator<Timing> next = List.of(runs).iterator();
        Comparison comparison = Comparison.of(() -> before, next::next, 0.15);
        assertThat(next).isExhausted();
        assertThat(comparison.isRegression())
                .isEqualTo(!List.of("same", "faster").contains(comparison.verdict()));
        return comparison.verdict();
    }

    private static Timing timing(double bytes, Double... seconds) {
        return new Timing(new Case("fourier", Case.AUTOMATIC), List.of(seconds), bytes, 0);
    }
}
