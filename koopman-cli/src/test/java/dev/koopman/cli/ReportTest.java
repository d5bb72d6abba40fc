package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Table;
import dev.koopman.io.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @TempDir
    Path folder;

    private String fitted(Path data, Object... options) throws IOException {
        Path page = folder.resolve("page.html");
        Run.ok(Stream.concat(Stream.of("fit", data, "--report", page), Arrays.stream(options))
                .toArray());
        return Files.readString(page);
    }

    private Path rotation(String header, int rows, double growth) {
        return Run.csv(
                folder.resolve("run.csv"),
                header,
                rows,
                k -> Math.pow(growth, k) * Math.cos(0.3 * k) + "," + Math.pow(growth, k) * Math.sin(0.3 * k));
    }

    @Test
    void namesStayText() throws IOException {
        assertThat(fitted(rotation("<script>a</script>,b&amp\u202e", 50, 0.99)))
                .contains("&lt;script&gt;a&lt;/script&gt;", "b&amp;amp\\u202e", "almost exactly", "It is stable")
                .doesNotContain("<script", "\u202e", "NaN");
    }

    @Test
    void aLongRecordGivesASmallPage() throws IOException {
        assertThat(fitted(rotation("a,b", 30_000, 1)))
                .contains("29,999 rows", "The last 150 rows")
                .hasSizeLessThan(120_000);
    }

    @Test
    void aRunThatOverflowsIsCalledDivergedAndStillDrawn() {
        Path model = folder.resolve("run.kpm");
        Run.ok("fit", rotation("a,b", 20, 2), "-o", model);
        assertThat(Run.ok("report", model, rotation("a,b", 2000, 1)).out())
                .contains("diverges", "It is unstable", "regressor stable")
                .doesNotContain("NaN", "Infinity");
    }

    @Test
    void episodesOfOneStepAreScattered() throws IOException {
        Path data = folder.resolve("pairs.csv");
        Run.ok("generate", "linear-2d", "--episodes", 30, "--steps", 1, "-o", data);
        assertThat(fitted(data)).contains("too short to draw against time", "predicted x1");
    }

    @Test
    void aFieldHasModeShapesAndSingularValues() throws IOException {
        Path data = folder.resolve("field.csv");
        Run.ok("generate", "torus(points=16, modes=2)", "--steps", 30, "-o", data);
        assertThat(fitted(data, "--regressor", "dmd(rank=4)"))
                .contains("256 channels", "Mode shapes", "Singular values");
    }

    @Test
    void anUnknownTableIsShownEvenUnderAKnownName() {
        Path file = folder.resolve("run.kpm");
        Run.ok("fit", rotation("a,b", 20, 1), "-o", file);
        ModelFile.write(
                ModelFile.read(file)
                        .withDiagnostic(Table.of("search", "<mine>", 1234))
                        .withDiagnostic(Table.of("loss-history", "odd", new double[50])),
                file);
        assertThat(Run.ok("report", file).out())
                .contains("No data was given", "<th>&lt;mine&gt;</th>", "<td>1234</td>", "odd against row");
    }

    @Test
    void aReportNeverReplacesAnInputOrTheModel() {
        Path data = rotation("a,b", 20, 1);
        Path model = folder.resolve("run.kpm");
        assertThat(Run.refusal("fit", data, "--report", data)).contains("overwrite");
        assertThat(Run.refusal("fit", data, "-o", model, "--report", model)).contains("two files");
    }

    @Test
    void theMpcDemoBringsTheTrueOscillatorToRest() {
        String last = Run.ok("demo", "mpc", "--report", folder.resolve("mpc.html"))
                .out()
                .lines()
                .filter(line -> line.matches(" +6 .*"))
                .findFirst()
                .orElseThrow();
        assertThat(Double.parseDouble(last.replaceFirst(".* ", ""))).isLessThan(0.01);
    }

    @Test
    void aModelWithInputsHasItsResponsesAndTheTestsOfItsResiduals() throws IOException {
        Random random = new Random(1);
        double[] u = random.doubles(2003, -1, 1).toArray();
        Path data = Run.csv(
                folder.resolve("late.csv"),
                "y,u",
                2000,
                k -> (u[k] + u[k + 2] + 0.05 * random.nextGaussian()) + "," + u[k + 3]);

        assertThat(fitted(data, "--input", "u"))
                .contains("Step: u → y", "Gain", "Phase", "They depend on earlier inputs");
        assertThat(fitted(data, "--input", "u", "--regressor", "hdmdc(delays=2)"))
                .contains("They are white", "They are independent of earlier inputs");
    }
}
