package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataCommandsTest {
    @TempDir
    Path folder;

    @Test
    void liftWritesTheFeaturesAndNothingElse() {
        Run run = Run.withInput(
                "episode,t,a,u,w\n1,0,2,9,1\n1,1,3,9,1\n",
                "lift",
                "-",
                "--input",
                "u",
                "--weight",
                "w",
                "--observables",
                "polynomial(degree=2)");
        assertThat(run.out().lines()).containsExactly("1,a,a^2", "1,2,4", "1,3,9");
    }

    @Test
    void liftWarnsOfAnEpisodeThatGivesNoRow() {
        Run run = Run.withInput("episode,a\n1,5\n2,6\n2,7\n", "lift", "-", "--observables", "delay(count=1)");
        assertThat(run.out().lines().skip(1)).containsExactly("7,6");
        assertThat(run.err()).contains("left out 1 episode");
    }

    @Test
    void differentiateIsExactOnAParabolaAndKeepsTheNames() {
        Path data = Run.csv(folder.resolve("run.csv"), "t,y,u", 4, k -> k + "," + k * k + ",1");
        Run run = Run.ok("differentiate", data, "--input", "u", "--method", "finite-difference(order=2)");
        assertThat(run.header()).isEqualTo("t,y");
        assertThat(run.column("y")).containsExactly(new double[] {0, 2, 4, 6}, within(1e-12));
    }

    @Test
    void generateFollowsTheClosedFormFromANegativeStart() {
        Run run = Run.ok("generate", "slow-manifold", "--start", "-2,0", "--dt", 10, "--steps", 2);
        assertThat(run.header()).isEqualTo("t,x1,x2");
        assertThat(run.column("x1"))
                .containsExactly(new double[] {-2, -2 * Math.exp(-0.5), -2 * Math.exp(-1)}, within(1e-12));
    }

    @Test
    void anArrayWithMoreThanTheStateSaysHowToReadItBack() {
        Path array = folder.resolve("runs.npy");
        Run run = Run.ok("generate", "duffing", "--steps", 9, "--episodes", 2, "--signal", "random", "-o", array);
        assertThat(run.err()).contains("--episode 1 --time 2 --input 5");
        Run fit = Run.ok("fit", array, "--episode", 1, "--time", 2, "--input", 5);
        assertThat(fit.out()).contains("18 pairs", "2 features");
    }

    @Test
    void generateRepeatsForASeedAndDiffersForAnother() {
        IntFunction<Run> seeded = seed -> Run.ok(
                "generate",
                "van-der-pol",
                "--episodes",
                2,
                "--steps",
                3,
                "--signal",
                "random(amplitude=1)",
                "--noise",
                0.1,
                "--start-range",
                "-1,1",
                "--seed",
                seed);
        assertThat(seeded.apply(1).out())
                .startsWith("episode,t,x1,x2,u")
                .hasLineCount(9)
                .isEqualTo(seeded.apply(1).out())
                .isNotEqualTo(seeded.apply(2).out());
    }

    @Test
    void generateTakesItsSignalFromAFile() {
        Run run = Run.ok(
                "generate",
                "van-der-pol",
                "--signal-file",
                Run.csv(folder.resolve("u.csv"), "u", 3, k -> "" + (k + 4)));
        assertThat(run.out().lines().skip(1).map(line -> line.replaceFirst(".*,", "")))
                .containsExactly("4", "5", "6");
        Path gap = Run.csv(folder.resolve("gap.csv"), "u", 3, k -> k == 1 ? "NA" : "4");
        assertThat(Run.refusal("generate", "van-der-pol", "--signal-file", gap))
                .contains("line 3", "takes no data options");
    }

    @Test
    void textOptionsReachTheReader() throws IOException {
        Path data = Files.writeString(folder.resolve("run.txt"), "Höhe|b\n1,5|9\n2,5|9\n", StandardCharsets.ISO_8859_1);
        assertThat(Run.ok(
                                "lift",
                                data,
                                "--observables",
                                "identity",
                                "--state",
                                1,
                                "--encoding",
                                "latin1",
                                "--delimiter",
                                "|",
                                "--decimal",
                                ",",
                                "--header")
                        .out()
                        .lines())
                .containsExactly("Höhe", "1.5", "2.5");
        assertThat(Run.withInput("7,8\n1,2\n3,4\n", "lift", "-", "--observables", "identity", "--no-header")
                        .column("x1"))
                .containsExactly(7, 1, 3);
        assertThat(Run.withInput("7,8\n1,2\n3,4\n", "lift", "-", "--observables", "identity", "--header")
                        .column("7"))
                .containsExactly(1, 3);
    }

    @Test
    void controlCharactersFromAFileAreSpelledOut() {
        String name = "a" + (char) 0x1b + "[2J" + (char) 0x9b;
        Path data = Run.csv(folder.resolve("run.csv"), name, 20, k -> "" + Math.pow(0.5, k));
        for (Run run : List.of(
                Run.of("fit", data),
                Run.of("fit", data, "--input", "u"),
                Run.of("lift", data, "--observables", "identity"))) {
            assertThat(run.out() + run.err()).contains("[2J").doesNotContainPattern("[\\x1b\\x9b]");
        }
        assertThat(Run.ok("fit", data, "--json").json()).containsEntry("/state/0", name);
    }
}
