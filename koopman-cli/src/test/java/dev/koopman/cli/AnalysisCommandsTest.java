package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalysisCommandsTest {
    @TempDir
    Path folder;

    /** Writes x' = 0.9 x + u under random inputs. */
    private Path driven(String name, String header) {
        Random random = new Random(1);
        double[] state = {0};
        return Run.csv(folder.resolve(name), header, 300, k -> {
            double input = random.nextGaussian();
            String row = state[0] + "," + input;
            state[0] = 0.9 * state[0] + input;
            return row;
        });
    }

    @Test
    void pruningTheSlowManifoldKeepsItsThreeExactModesOrAChosenPoint() {
        Path data = folder.resolve("run.csv");
        Path model = folder.resolve("run.kpm");
        Run.ok("generate", "slow-manifold", "--episodes", 20, "--steps", 100, "-o", data);
        Run.ok("fit", data, "--observables", "polynomial(degree=3)", "-o", model);
        assertThat(Run.ok("prune", model, data).out()).contains("Kept 3 of 10 modes", "chosen", "--point");
        Run picked = Run.ok("prune", model, data, "--point", 5, "--json");
        assertThat(picked.number("/diagnostics/pruning-path/chosen/4")).isOne();
        assertThat(picked.number("/liftedDimension")).isEqualTo(picked.number("/diagnostics/pruning-path/modes/4"));
        assertThat(Run.refusal("prune", model, data, "--method", "residual", "--point", 1))
                .contains("pad21");

        Run.ok("prune", model, data, "-o", model);
        Run pruned = Run.ok("inspect", model, data, "--json");
        double[] exact = {-0.05, -0.1, -1};
        for (int mode = 0; mode < exact.length; mode++) {
            assertThat(pruned.number("/continuousEigenvalues/" + mode + "/0")).isCloseTo(exact[mode], within(1e-7));
            assertThat(pruned.number("/residuals/" + mode)).isLessThan(1e-7);
        }
        assertThat(Run.ok("inspect", model, data).out()).contains("residual\n");
    }

    @Test
    void aCheckThatFiresIsShownOnceUnlessDeclined() {
        Path model = folder.resolve("run.kpm");
        Path data = Run.csv(folder.resolve("run.csv"), "x", 50, k -> "" + Math.pow(1.1, k));
        Path far = Run.csv(folder.resolve("far.csv"), "x", 50, k -> "" + -Math.pow(1.1, k));
        assertThat(Run.ok("fit", data, "-o", model).err()).containsOnlyOnce("is unstable");
        assertThat(Run.ok("score", model, far).err()).contains("range");
        assertThat(Run.ok("score", model, far, "--no-checks").err()).doesNotContain("range");
    }

    @Test
    void theGainOfAScalarSystemSolvesItsRiccatiEquation() {
        Path model = folder.resolve("run.kpm");
        Run.ok("fit", driven("run.csv", "x,u"), "--input", "u", "-o", model);
        Run run = Run.ok("lqr", model, "--state-weight", 2, "--input-weight", 3, "--set-point", -5, "--json");
        // p = 2 + 0.81 p - 0.81 p² / (3 + p), so p² - 1.43 p - 6 = 0.
        double p = (1.43 + Math.sqrt(1.43 * 1.43 + 24)) / 2;
        assertThat(run.number("/gain/0/0")).isCloseTo(0.9 * p / (3 + p), within(1e-9));
        assertThat(run.number("/restInput/0")).isCloseTo(-0.5, within(1e-9));
        assertThat(Run.ok("lqr", model).out()).contains("K for u");
    }

    @Test
    void aSearchPrintsAQuotedCommandThatFitsItsWinner() {
        Path data = driven("it's.csv", "x,the $pump");
        Run run = Run.ok("search", data, "--input", "the $pump", "--header", "--dt=0.5", "--candidates", 4, "--json");
        assertThat(run.json()).containsEntry("/skill", "true");
        assertThat(run.number("/eigenvalues/0/0")).isCloseTo(0.9, within(1e-6));
        assertThat(run.json().get("/command"))
                .startsWith("koopman fit '")
                .contains("it'\\''s.csv' --input 'the $pump' --dt 0.5 --header --observables ")
                .contains(run.json().get("/observables"), run.json().get("/regressor"));
    }

    @Test
    void aSearchOfNoiseSaysThatItHasNoSkill() {
        Random random = new Random(1);
        Path data = Run.csv(folder.resolve("noise.csv"), "x", 300, k -> "" + random.nextGaussian());
        assertThat(Run.ok("search", data, "--candidates", 3).out()).contains("No skill", "naive");
        assertThat(Run.refusal("search", data, "--budget", "NaN")).contains("--budget");
    }

    @Test
    void aRefinedFitSaysWhatCameOfIt() {
        assertThat(Run.ok("fit", driven("run.csv", "x,u"), "--input", "u", "--refine")
                        .out())
                .containsPattern("(?m)^refinement ");
    }

    @Test
    void workThatAnswersAnInterruptLeavesTheThreadFreeToSave() {
        assertThat(ControlC.interrupting(() -> {
                    Thread.currentThread().interrupt();
                    return "best";
                }))
                .isEqualTo("best");
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void pruneTakesBalancedTruncationAsAMethod(@TempDir Path own) {
        Path data = own.resolve("run.csv");
        Path model = own.resolve("run.kpm");
        Run.ok("generate", "van-der-pol", "--steps", 200, "--dt", 0.1, "--signal", "random", "-o", data);
        Run.ok("fit", data, "--input", "u1", "--regressor", "hdmdc(delays=4)", "-o", model);

        assertThat(Run.ok("prune", model, data, "--method", "balanced(order=3)").out())
                .contains("Kept 3 balanced states and a constant, in place of 14 features");
        assertThat(Run.refusal("prune", model, data, "--method", "balanced(order=0)"))
                .contains("order");
        assertThat(Run.refusal("prune", model, data, "--method", "balanced", "--point", 2))
                .contains("has none");
    }
}
