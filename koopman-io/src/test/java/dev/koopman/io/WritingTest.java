package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.io.disk.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WritingTest extends FileTest {
    @Test
    void aFileWithoutNamesComesWithTheWayToReadItBack() {
        Trajectories data = read(
                "w,u,v,x,t,episode¶1,2,3,4,0,7¶1,5,6,7,1,7",
                DEFAULTS.withInputs("u", "v").withWeight("w"));
        Path array = folder.resolve("run.npy");
        assertThat(TableWriter.create().write(data, array).toString())
                .contains("--episode 1 --time 2 --input 4,5 --weight 6");
        TableOptions advised =
                DEFAULTS.withEpisode("1").withTime("2").withInputs("4", "5").withWeight("6");
        assertThat(DataFiles.read(array, advised).episodes().get(0).table())
                .isEqualTo(data.episodes().get(0).table());
        assertThat(TableWriter.create().write(data, folder.resolve("named.csv")))
                .isEmpty();
        assertThat(TableWriter.create().write(read("x,y¶1,2"), array)).isEmpty();
    }

    private final SplittableRandom random = new SplittableRandom(1);

    /** Any finite double, from subnormal to huge. */
    private double anyDouble() {
        double value = Double.longBitsToDouble(random.nextLong());
        return Double.isFinite(value) ? value : -0.0;
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.csv", "out.tsv", "out.csv.gz", "out.npy", "out"})
    void everyDoubleComesBackBitForBit(String name) {
        for (Matrix values : new Matrix[] {
            Matrix.of(1500, 2, (i, j) -> anyDouble()),
            Matrix.ofComplex(300, 2, (i, j) -> new Complex(anyDouble(), anyDouble()))
        }) {
            TableWriter.create().write(Trajectory.of(values), folder.resolve(name));
            assertThat(read(DEFAULTS, folder.resolve(name)).episodes().get(0).states())
                    .isEqualTo(values);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"=SUM(A1)", "+x", "-x", "@x", "'=x", "a,\"b\";=c", "#x", "%x", "two\nlines"})
    void namesAndLabelsStayTextAndComeBack(String text) throws IOException {
        Trajectory plain = Trajectory.of(new double[][] {{1, 2}, {3, 4}}).withStateNames(text, "y");
        Path file = folder.resolve("out.csv");
        TableWriter.create().write(plain, file);
        assertThat(Files.readString(file)).doesNotMatch("(?s)(\"?[-=+@]|[#%]).*");
        assertThat(read(DEFAULTS, file).schema().channels().state()).containsExactly(text, "y");

        TableWriter.create()
                .write(
                        Trajectory.of(plain.schema().withEpisodeName("episode"), plain.table())
                                .withLabel(text),
                        file);
        assertThat(Files.readAllLines(file)).noneMatch(line -> line.matches("(\"?[-=+@]|[#%]).*"));
        Trajectories labelled = read(DEFAULTS, file);
        assertThat(labelled.episodes()).extracting(Trajectory::label).containsExactly(text);
    }

    @Test
    void anOlderFileSurvivesAFailedWriteAndNothingIsLeftBehind() {
        Path file = file("out.csv", "old");
        assertThatThrownBy(() -> AtomicFile.write(file, out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("No space left on device");
                }))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("out.csv", "No space");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.csv");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLinkStaysALink() throws IOException {
        Path target = file("target", "old");
        Path link = Files.createSymbolicLink(folder.resolve("link"), target);
        AtomicFile.write(link, out -> out.write('x'));
        assertThat(link).isSymbolicLink();
        assertThat(target).hasContent("x");
    }

    @Test
    void whatCannotBeWrittenIsRefusedAndLeavesNoFile() {
        Trajectory data = Trajectory.of(new double[][] {{1}});
        TableWriter writer = TableWriter.create();
        assertThatThrownBy(() -> writer.write(data, folder.resolve("a.xlsx"))).isInstanceOf(SpecException.class);
        assertThatThrownBy(() -> writer.write(data, folder.resolve("a.mat"))).isInstanceOf(SpecException.class);
        assertThatThrownBy(() -> writer.write(data, folder.resolve("a.arrow"))).hasMessageContaining("koopman-arrow");
        assertThatThrownBy(() -> writer.write(data, folder.resolve("no/a.csv"))).hasMessageContaining("does not exist");
        assertThat(folder).isEmptyDirectory();
    }
}
