package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.format.TableOptions;
import dev.koopman.io.store.ScratchSpace;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnsTest extends FileTest {
    private static final Schema MODEL = Schema.of(new Channels(List.of("p", "q"), List.of("u"), false))
            .withTimes("clock")
            .withTimeStep(0.5);

    @Test
    void columnsAreFoundByNameInAnyCaseAndByPosition() {
        TableOptions options =
                DEFAULTS.withState("LEVEL", "2").withInputs(List.of("pump")).withWeight("w");
        assertThat(rewritten("Time [s],a,w,Pump (V),level¶0,1,2,3,4", options))
                .isEqualTo("Time [s],level,a,Pump (V),w¶0,4,1,3,2");
    }

    @Test
    void mistakesInTheOptionsAreNamed() {
        assertRefused("level,flow¶1,2", DEFAULTS.withInputs("pump"), "\"pump\"", "level, flow");
        assertRefused("level,flow¶1,2", DEFAULTS.withInputs("3"), "1 to 2");
        assertRefused("a,b¶1,2", DEFAULTS.withInputs("a").withState(List.of("1")), "twice");
        assertRefused("a,w¶1,-2", DEFAULTS.withWeight("w"), "line 2", "negative weight");
        assertRefused("t,note¶1,a", DEFAULTS, "no column of numbers");
        assertRefused("x (m),x (cm)¶1,2", DEFAULTS.withState("x"), "may mean");
    }

    @Test
    void aTemperatureNamedTIsNotTheTimeWhereThereIsAnother() {
        assertThat(read("T,t¶20,0¶19,1").schema().channels().state()).containsExactly("T");
        assertThat(read("T,x¶20,0¶19,1", DEFAULTS.withTime("none"))
                        .schema()
                        .channels()
                        .state())
                .containsExactly("T", "x");
    }

    @Test
    void filesAreMatchedByName() {
        Path first = file("a.csv", "p,q¶1,2");
        Trajectories data = read(DEFAULTS, first, file("b.csv", "Q,r,p¶4,0,3"));
        assertThat(data.episodes().get(1).state(0)).containsExactly(3, 4);
        assertThat(data.warnings().toString()).contains("\"r\"");
        assertThatThrownBy(() -> read(DEFAULTS, first, file("c.csv", "p,r¶4,3")))
                .hasMessageContainingAll("c.csv", "\"q\"", "a.csv");
    }

    @Test
    void interleavedEpisodesAreBroughtTogetherAlsoOnDisk() {
        String text = IntStream.range(0, 9000)
                .mapToObj(k -> "run " + k % 3 + "," + (3000 - k / 3) + "," + k)
                .collect(Collectors.joining("¶", "episode,t,x¶", ""));
        try (FileData data =
                DataFiles.open(List.of(file("run.csv", text)), DEFAULTS, FILES, new ScratchSpace(40_000))) {
            List<Trajectory> episodes = Trajectories.from(data).episodes();
            assertThat(episodes).extracting(Trajectory::label).containsExactly("run 0", "run 1", "run 2");
            assertThat(episodes.get(1).states().column(0))
                    .containsExactly(IntStream.range(0, 3000)
                            .mapToDouble(k -> 8998 - 3 * k)
                            .toArray());
            assertThat(Trajectories.from(data).episodes().get(2).table())
                    .isEqualTo(episodes.get(2).table());
        }
    }

    @Test
    void labelsThatLookLikeOneArePointedOut() {
        for (String other : List.of("ÉTÉ", "été.", "e\u0301te\u0301")) {
            assertThat(codes(read("episode,x¶été,1¶été,2¶" + other + ",3"))).containsExactly("similar-labels");
        }
        assertThat(codes(read("episode,x¶1.1,1¶11,2¶ete,3¶été,4"))).isEmpty();
    }

    @Test
    void labelsInAGuessedEncodingArePointedOut() {
        Path file = file("run.csv", "t,x,episode\n0,1,été\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(read(DEFAULTS, file).warnings().toString()).contains("windows-1252", "--encoding");
        assertThat(read(DEFAULTS.withEpisode("none").withState("x"), file).warnings())
                .isEmpty();
    }

    @Test
    void anOptionForAnotherKindOfFileIsRefused() {
        Path text = file("run.csv", "x1¶1¶2");
        Path array = folder.resolve("run.npy");
        TableWriter.create().write(read(DEFAULTS, text), array);
        assertThatThrownBy(() -> read(DEFAULTS, FILES.withVariable("x"), text, array))
                .hasMessageStartingWith("--variable");
        assertThatThrownBy(() -> read(DEFAULTS, FILES.withDecimal(','), array)).hasMessageStartingWith("--decimal");
        assertThat(lengths(read(DEFAULTS, FILES.withDecimal(','), text, array))).containsExactly(2, 2);
    }

    @Test
    void aModelFindsItsColumnsInItsOwnOrder() {
        assertThat(rewritten("U,q,other,clock,p¶1,2,3,4,5", DEFAULTS.forModel(MODEL)))
                .isEqualTo("clock,p,q,u¶4,5,2,1");
        assertThat(read("u,q,clock,p¶1,2,4,5", DEFAULTS.forModel(MODEL))
                        .schema()
                        .timeStep())
                .isEqualTo(0.5);
        assertRefused("p,q¶1,2", DEFAULTS.forModel(MODEL), "run.csv", "\"u\"", "an input of the model");
        assertThat(rewritten("p,q,pump¶1,2,3", DEFAULTS.forModel(MODEL).withInputs("pump")))
                .isEqualTo("p,q,u¶1,2,3");
    }

    @Test
    void unnamedColumnsGoByPosition() {
        assertThat(rewritten("5,6,7", DEFAULTS.forModel(MODEL))).isEqualTo("p,q,u¶5,6,7");
        Schema numbered = Schema.of(Channels.of(2, 0)).withTimes("t");
        assertThat(rewritten("4,5,6", DEFAULTS.forModel(numbered))).isEqualTo("time,x1,x2¶4,5,6");
        assertThat(rewritten("t,a,b¶4,5,6", DEFAULTS.forModel(numbered))).isEqualTo("t,x1,x2¶4,5,6");
        assertRefused("5,6", DEFAULTS.forModel(MODEL), "2 columns", "--state");
    }

    @Test
    void aPlanMayLeaveItsStateEmptyButNotItsInputs() {
        TableOptions plan = DEFAULTS.forModel(MODEL).withEmptyState(true);
        assertThat(rewritten("u,q,p¶1,2,3¶4,,¶,,", plan)).isEqualTo("p,q,u¶3,2,1¶NaN,NaN,4¶NaN,NaN,4");
        assertThat(rewritten("u,q,p¶1,2,3¶,,¶3,,", plan.withMissing(TableOptions.Missing.INTERPOLATE)))
                .isEqualTo("p,q,u¶3,2,1¶NaN,NaN,2¶NaN,NaN,3");
    }

    @Test
    void twoFilesMakePairs() {
        Path next = file("next.csv", "t,q,p¶0.5,20,10¶3.5,,30¶7.5,60,50");
        Trajectories data = read(
                DEFAULTS.withInputs("u"), FILES.withNext(next), file("run.csv", "t,p,q,u¶0,1,2,7¶3,3,4,8¶7,5,6,9"));
        assertThat(data.schema().isPairs()).isTrue();
        assertThat(data.schema().timeStep()).isEqualTo(0.5);
        assertThat(data.episodes()).hasSize(2);
        assertThat(data.episodes().get(1).table().toArray()).isEqualTo(new double[][] {{5, 6, 9}, {50, 60, 9}});
        assertRefused("p,q¶1,2", FILES.withNext(next), "1 row", "next.csv has 3");
    }

    @Test
    void furtherColumnsMakePairs() {
        String text = "p,q,u,p2,q2¶1,2,7,10,20¶3,4,8,30,¶5,6,9,50,60";
        TableOptions pairs = DEFAULTS.withNextState("p2", "q2").withInputs("u");
        Trajectories data = read(text, pairs);
        assertThat(data.schema().isPairs()).isTrue();
        assertThat(data.episodes().get(1).table().toArray()).isEqualTo(new double[][] {{5, 6, 9}, {50, 60, 9}});
        assertThat(data.warnings()).singleElement().asString().contains("1 in \"q2\"", "line 3");
        assertRefused(text, pairs.withNextState("p2"), "--next-state gives 1 column", "p, q, q2");
        assertThatThrownBy(() -> read(text, pairs.withMissing(TableOptions.Missing.INTERPOLATE)))
                .hasMessageContainingAll("--missing interpolate", "pairs");
    }

    @Test
    void readingReportsProgressAndStopsOnInterrupt() {
        List<Long> done = new ArrayList<>();
        String text = "x¶" + "1¶".repeat(3000);
        read(text, FILES.withProgress((stage, rows, total) -> done.add(rows)));
        assertThat(done).isSorted().hasSizeGreaterThan(2).endsWith(3000L);
        FileOptions stopping = FILES.withProgress(
                (stage, rows, total) -> Thread.currentThread().interrupt());
        try {
            assertThatThrownBy(() -> read(text, stopping)).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
