package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code preview} shows, and that the advice of a refusal works when it is followed. */
class PreviewTest {
    @TempDir
    Path folder;

    /** Writes 40 rows, in which $k counts from 0, $r restarts, $x is a signal, $m has a code and $u has holes. */
    private Path file(String header, String row) {
        return Run.csv(
                folder.resolve("log.csv"),
                header.replace('¶', '\n'),
                40,
                k -> row.replace("$k", Integer.toString(k))
                        .replace("$x", Double.toString(Math.cos(k)))
                        .replace("$r", Integer.toString(k % 20))
                        .replace("$e", k < 20 ? "a" : "b")
                        .replace("$m", k == 7 ? "MM" : "1." + k * k)
                        .replace("$u", k % 2 == 0 ? Integer.toString(k * k % 7) : "")
                        .replace("$d", "0" + (1 + k % 9))
                        .replace('¶', '\n'));
    }

    @Test
    void itShowsEachColumnAndTheTimes() {
        Path data = file("Time (s),level [m],pump,note", "$k.5,$x,$u,ok");
        Run run = Run.ok("preview", data, "--input", "pump", "--missing", "hold", "--json");
        assertThat(run.json())
                .containsEntry("/format", "csv")
                .containsEntry("/columns/0/role", "time")
                .containsEntry("/columns/1/unit", "m")
                .containsEntry("/columns/2/role", "input")
                .containsEntry("/columns/2/missing", "20")
                .containsEntry("/columns/3/role", "")
                .containsEntry("/episodes", "1")
                .containsEntry("/rows", "40")
                .containsEntry("/firstRows/1/cells/0", "1.5");
        assertThat(run.number("/columns/0/maximum")).isEqualTo(39.5);
        assertThat(run.number("/timeStep")).isEqualTo(1);
    }

    @Test
    void aRefusalPointsToItAndItShowsHowFarTheReadingGot() {
        Path data = file("t,x", "$r,$x");
        assertThat(Run.refusal("fit", data)).contains("koopman preview");
        Run run = Run.of("preview", data);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).contains("csv", "time", "state", "19");
        assertThat(run.err()).contains("line 22");
        assertThat(Run.of("preview", file("only", "words")).out()).contains("line 2", "words");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '`',
            value = {
                "t,x,y => $k,$x,$m => `` => --missing-value MM",
                "t,x,u => $k,$x,$u => --input u => --missing hold",
                "t,x,u => $k,$x,$u => `` => --missing interpolate",
                "t,x,u => $k,$x,$u => --missing fail => --missing interpolate",
                "t,x,u => $k,$x,$u => `` => --state x",
                "run,t,x => $e,$r,$x => `` => --episode run",
                "t,x => $r,$x => `` => --time none",
                "tag,t,value => p,$k,$x¶q,$k,1$k$k => `` => --channel tag --value value",
                "tag,t,value => p,$k,$x¶q,$k.5,1$k$k => --channel tag --value value => --resample 1",
                "x;y => 1.2$d;$k$k => `` => --decimal .",
                "abc,0.5 => $x,$x => `` => --header",
            })
    void theAdviceOfARefusalWorks(String header, String row, String given, String advice) {
        List<Object> command = new ArrayList<>(List.of("lift", file(header, row), "--observables", "identity"));
        Stream.of(given.split(" ")).filter(word -> !word.isEmpty()).forEach(command::add);
        String message = Run.refusal(command.toArray());
        String flag = advice.split(" ", -1)[0];
        assertThat(message).contains(List.of("--missing", "--time").contains(flag) ? advice : flag);
        if (command.contains(flag)) {
            command.subList(command.indexOf(flag), command.indexOf(flag) + 2).clear();
        }
        command.addAll(List.of(advice.split(" ")));
        assertThat(Run.ok(command.toArray()).out().lines()).hasSizeGreaterThan(30);
    }

    @Test
    void adviceThatWasFollowedIsNotGivenAgain() {
        Path data = Run.csv(folder.resolve("log.csv"), "x,y", 4, k -> k < 2 ? k + "," : "," + k);
        assertThat(Run.refusal("fit", data, "--missing", "interpolate")).doesNotContain("--missing interpolate");
    }
}
