package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.ModelFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The data is exact, so results differ from the closed forms by rounding alone. */
class ModelCommandsTest {
    private static final double ROUNDING = 1e-9;

    @TempDir
    Path folder;

    private Path model;

    @BeforeEach
    void nameTheModel() {
        model = folder.resolve("model.kpm");
    }

    /** Has the continuous eigenvalues −0.1 ± 2i. */
    private static double wave(double t) {
        return 3 * Math.exp(-0.1 * t) * Math.cos(2 * t);
    }

    private Path fitWave() {
        Path data = Run.csv(folder.resolve("wave.csv"), "time (s),p", 20, k -> k / 2.0 + "," + wave(k / 2.0));
        Run.ok("fit", data, "--observables", "delay(count=1)", "-o", model);
        return data;
    }

    private void fitHalving() {
        Run.ok("fit", Run.csv(folder.resolve("half.csv"), "x", 9, k -> "" + Math.pow(0.5, k)), "-o", model);
    }

    /** x' = 0.5 x + 2 u. */
    private Path fitTank() {
        double[] level = new double[30];
        for (int k = 1; k < level.length; k++) {
            level[k] = 0.5 * level[k - 1] + 2 * Math.sin(k - 1);
        }
        Path data = Run.csv(folder.resolve("tank.csv"), "level,pump", 30, k -> level[k] + "," + Math.sin(k));
        Run.ok("fit", data, "--input", "pump", "-o", model);
        return data;
    }

    @Test
    void fitGivesTheEigenvaluesAndThePairsAsJson() {
        Run fit = Run.ok("fit", fitWave(), "--observables", "delay(count=1)", "--json");
        assertThat(fit.number("/continuousEigenvalues/0/0")).isCloseTo(-0.1, within(ROUNDING));
        assertThat(fit.number("/continuousEigenvalues/0/1")).isCloseTo(2, within(ROUNDING));
        assertThat(fit.number("/eigenvalues/1/1")).isCloseTo(-Math.exp(-0.05) * Math.sin(1), within(ROUNDING));
        assertThat(fit.json())
                .containsEntry("/pairs", "18")
                .containsEntry("/timeStep", "0.5")
                .containsEntry("/regressor", "edmd");
        assertThat(fit.out()).contains("\"warnings\":[]");
        assertThat(fit.err()).isEmpty();
    }

    @Test
    void aSummaryShowsAConjugatePairOnOneLineWithUnitsAndNamesTheBackend() {
        assertThat(Run.ok("--backend", "ejml", "fit", fitWave(), "--observables", "delay(count=1)", "--threads", 1)
                        .out())
                .containsPattern("backend +ejml")
                .endsWith("""
                        mode            eigenvalue   modulus  growth (1/s)  frequency (Hz)  period (s)
                        1,2   0.513951 ± 0.800432i  0.951229          -0.1          0.3183       3.142
                        """);
        assertThat(System.getProperty("koopman.threads")).isNull();
    }

    @Test
    void aWarningIsInTheJsonAndOnStandardError() {
        Run fit = Run.withInput("x\n1\n3\n9\n27\n81\n", "fit", "-", "--json");
        assertThat(fit.json().get("/warnings/0")).contains("unstable");
        assertThat(fit.err()).startsWith("warning: ").contains("unstable").hasLineCount(1);
    }

    @Test
    void simulateFollowsPlannedInputsAndWritesTheStateAlone() {
        fitTank();
        Run run = Run.ok(
                "simulate",
                model,
                Run.csv(folder.resolve("plan.csv"), "pump,t,level", 4, k -> "1," + k + "," + (k == 0 ? "8" : "")));
        assertThat(run.header()).isEqualTo("t,level");
        assertThat(run.column("t")).containsExactly(0, 1, 2, 3);
        assertThat(run.column("level")).containsExactly(new double[] {8, 6, 5, 4.5}, within(ROUNDING));
    }

    @Test
    void forecastContinuesTheTimesAndTheClosedForm() {
        Path data = fitWave();
        Run run = Run.ok("forecast", model, data, "--steps", 3);
        assertThat(run.column("time (s)")).containsExactly(10, 10.5, 11);
        assertThat(run.column("p")).containsExactly(new double[] {wave(10), wave(10.5), wave(11)}, within(ROUNDING));
    }

    @Test
    void forecastContinuesEachEpisodeOnceFromTheEndOfItsLastPiece() throws IOException {
        fitHalving();
        Path data = Files.writeString(
                folder.resolve("two.csv"), "episode,t,x\na,0,1\na,1,NaN\na,2,5\na,3,8\nb,0,7\nb,1,-4\n");
        Run run = Run.ok("forecast", model, data, "--steps", 2);
        assertThat(run.cells("episode")).containsExactly("a", "a", "b", "b");
        assertThat(run.column("t")).containsExactly(4, 5, 2, 3);
        assertThat(run.column("x")).containsExactly(new double[] {4, 2, -2, -1}, within(ROUNDING));
    }

    @Test
    void forecastOfADrivenModelPointsToSimulate() {
        Path data = fitTank();
        assertThat(Run.refusal("forecast", model, data, "--steps", 5)).contains("pump", "koopman simulate");
    }

    @Test
    void scoreHonoursSkipAndHorizon() throws IOException {
        fitHalving();
        Path data = Files.writeString(folder.resolve("test.csv"), "x\n8\n6\n2\n4\n"); // It simulates 4, 2, 1.
        assertThat(Run.ok("score", model, data, "--json").number("/channels/x/rmse"))
                .isCloseTo(Math.sqrt(13 / 3.0), within(ROUNDING));
        assertThat(Run.ok("score", model, data, "--skip", 2, "--json").number("/nrmse"))
                .isCloseTo(Math.sqrt(4.5), within(ROUNDING));
        assertThat(Run.ok("score", model, data, "--horizon", 1, "--json").number("/rmse"))
                .isCloseTo(Math.sqrt(14 / 3.0), within(ROUNDING));
        assertThat(Run.ok("score", model, data).out()).containsPattern("x +2.082 +127.5% +-0.625000");
    }

    @Test
    void aPredictionThatOverflowsWarnsAndOneThatIsOnlyLargeDoesNot() {
        Path growth = Run.csv(folder.resolve("growth.csv"), "x", 9, k -> "" + Math.pow(10, k));
        Path plan = Run.csv(folder.resolve("plan.csv"), "episode,x", 405, k -> (k < 5 ? "brief" : "long") + ",1");
        Run.ok("fit", growth, "-o", model);

        assertThat(Run.ok("forecast", model, growth, "--steps", 290).err()).isEmpty();
        assertThat(Run.ok("forecast", model, growth, "--steps", 310).err()).contains("diverged");
        assertThat(Run.ok("simulate", model, plan).err()).contains("diverged", "episode long, row 310");
    }

    @Test
    void aDivergingModelScoresAsDivergedWithNullsAndNoNaN() {
        Run.ok("fit", Run.csv(folder.resolve("grow.csv"), "x", 6, k -> "" + Math.pow(3, k)), "-o", model);
        Path data = Run.csv(folder.resolve("test.csv"), "x", 900, k -> "" + Math.cos(k));
        assertThat(Run.ok("score", model, data, "--json").json())
                .containsEntry("/diverged", "true")
                .containsEntry("/rmse", "null");
        assertThat(Run.ok("score", model, data).out()).contains("diverged").doesNotContain("NaN");
    }

    @Test
    void inspectGivesAmplitudesOnlyWithData() {
        Path data = fitWave();
        assertThat(Run.ok("inspect", model).out()).contains("data digest").doesNotContain("amplitude");
        Run json = Run.ok("inspect", model, data, "--json");
        // The model starts at the second row, where the envelope is 3 exp(−0.05) = 2.854.
        assertThat(Math.hypot(json.number("/amplitudes/0/0"), json.number("/amplitudes/0/1")))
                .isCloseTo(1.5 * Math.exp(-0.05), within(ROUNDING));
        assertThat(Run.ok("inspect", model, data).out()).containsPattern("amplitude +residual\n.* 2.854 +\\S+\n");
    }

    @Test
    void inspectShowsEigenfunctionsWhereTheReadoutIsNonlinear() {
        Channels channels = Channels.of(1, 0);
        Lifting identity = Lifting.identity(channels);
        Lifting square = Observables.parse("polynomial(degree=2)").fit(DataProfile.of(channels));
        Lifting readout = square.then(AffineMap.of(square.output(), channels.state(), Matrix.rowOf(0, 0, 1)));
        ModelFile.write(
                KoopmanModel.of(Schema.of(channels), identity, Dynamics.discrete(Matrix.diagonal(0.5)), readout),
                model);
        Path data = Run.csv(folder.resolve("start.csv"), "x1", 2, k -> "7");
        assertThat(Run.ok("inspect", model, data).out())
                .contains("nonlinear read-out", "eigenfunction")
                .containsPattern(" 7 +0.5\n");
    }

    @Test
    void aResultInAFileIsWhatStandardOutputWouldShow() throws IOException {
        Path data = fitWave();
        Path file = folder.resolve("result.csv");
        for (String command : List.of("simulate", "score", "inspect")) {
            assertThat(Run.ok(command, model, data, "-o", file).out()).isEmpty();
            assertThat(Files.readString(file))
                    .isEqualTo(Run.ok(command, model, data, "-o", "-").out());
        }
    }

    @Test
    void theUncertaintyOfBagsIsShownForEachMode() {
        // Only the steady tone outlasts the noise, so it leads the spectrum, and is known far better than the other.
        Random random = new Random(1);
        Path data = Run.csv(
                folder.resolve("tones.csv"),
                "t,a,b,c",
                200,
                k -> k / 2.0 + "," + (Math.cos(0.3 * k) + 0.01 * random.nextGaussian()) + ","
                        + (Math.sin(0.3 * k) + 0.01 * random.nextGaussian()) + ","
                        + (Math.pow(0.8, k) + 0.01 * random.nextGaussian()));
        Run fit = Run.ok("fit", data, "--regressor", "optdmd(bags=40)", "-o", model, "--json");
        // The Cramér–Rao bound is σ √(12 / N³) radians a step.
        double bound = 0.01 * Math.sqrt(12 / Math.pow(200, 3)) / 0.5;
        for (Run run : List.of(fit, Run.ok("inspect", model, "--json"), Run.ok("export", model))) {
            assertThat(run.number("/growthRateDeviations/0") / bound).isBetween(0.6, 1.5);
            assertThat(run.number("/frequencyDeviations/1") * 2 * Math.PI / bound)
                    .isBetween(0.6, 1.5);
            assertThat(run.number("/growthRateDeviations/2")).isGreaterThan(20 * bound);
            assertThat(run.number("/frequencyDeviations/2")).isZero();
        }
        assertThat(Run.ok("inspect", model).out()).contains("σ growth", "σ frequency");

        KoopmanModel fitted = ModelFile.read(model);
        ModelFile.write(fitted.withDynamics(Dynamics.continuous(fitted.a().times(2))), model);
        assertThat(Run.ok("inspect", model, "--json").out()).doesNotContain("Deviations");
    }

    @Test
    void exportWritesTheMatricesInTheFormatOfTheName() {
        fitTank();
        Run json = Run.ok("export", model);
        assertThat(json.number("/A/0/0")).isCloseTo(0.5, within(ROUNDING));
        assertThat(json.number("/B/0/0")).isCloseTo(2, within(ROUNDING));
        Run.ok("export", model, "-o", folder.resolve("tank.mat"));
        assertThat(folder.resolve("tank.mat"))
                .content(StandardCharsets.ISO_8859_1)
                .startsWith("MATLAB 5.0");
        assertThat(Run.refusal("export", model, "-o", folder.resolve("tank.xls")))
                .contains(".mat", ".json");
    }

    @Test
    void theDemoRecoversTheEigenvaluesAndTheClosedForm() {
        String out = Run.ok("demo", "--report", folder.resolve("demo.html")).out();
        assertThat(out).contains("demo.html", "250,000 rows", "-0.050000", "-0.100000", "-1.000000");
        assertThat(out.lines()
                        .filter(line -> line.matches(" +x[12] .*"))
                        .map(line -> Double.valueOf(line.replaceFirst(".* ", ""))))
                .hasSize(2)
                .allSatisfy(largestError -> assertThat(largestError).isLessThan(1e-6));
    }
}
