package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Grid;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.io.DataFiles;
import dev.koopman.io.FileOptions;
import dev.koopman.io.ModelFile;
import dev.koopman.io.TableWriter;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModesTest {
    @TempDir
    Path folder;

    private Path data;
    private Path model;

    /** A wave runs along x, over a level that rises along y. The first cell is masked, and the last two are constant. */
    @BeforeEach
    void fitAField() {
        data = folder.resolve("field.nc");
        model = folder.resolve("field.kpm");
        Grid grid = Grid.of(
                        List.of(new Grid.Variable("h", "m")),
                        List.of(new Grid.Axis("y", "", Matrix.columnOf(20, 10)), Grid.Axis.numbered("x", 4)))
                .withCellSizes(0, 1, 1, 1, 1, 1, 1, 1);
        Matrix rows = Matrix.of(
                30, 7, (row, channel) -> (channel < 3 ? 8 : -8) + (channel < 5 ? Math.cos(0.5 * row - channel) : 0));
        TableWriter.create().write(Trajectory.of(Schema.of(grid.channels()), rows), data);
        Run fit = Run.ok("fit", data, "--regressor", "dmd(rank=3)", "-o", model, "--json");
        assertThat(fit.json())
                .containsEntry("/grid/0", "2")
                .containsEntry("/grid/1", "4")
                .containsEntry("/state/0", "h");
        assertThat(fit.err()).contains("2 cells within y 10, x 2 to 3");
    }

    @Test
    void theTableHasEachCellsCoordinatesAndEveryFormatTheSameValues() {
        Run table = Run.ok("modes", model, "--band", "0,0.01");
        assertThat(table.column("y")).containsExactly(20, 20, 20, 10, 10, 10, 10);
        String name = table.header().split(",", -1)[3];
        assertThat(Arrays.stream(table.column(name)).map(Math::abs).toArray())
                .containsExactly(
                        DoubleStream.generate(() -> 1 / Math.sqrt(7)).limit(7).toArray(), within(1e-12));

        for (String file : List.of("modes.npy", "modes.mat")) {
            Run.ok("modes", model, data, "-o", folder.resolve(file));
            FileOptions options = FileOptions.defaults().withField(true);
            Trajectories modes = DataFiles.read(
                    folder.resolve(file),
                    TableOptions.defaults(),
                    file.endsWith("mat") ? options.withVariable("modes") : options);
            assertThat(modes.episodes().get(0).states())
                    .isEqualTo(ModelFile.read(model).spectrum().modes().transpose());
        }
    }

    @Test
    void aBandRebuildsTheBackground() {
        Path background = folder.resolve("background.nc");
        Run.ok(
                "modes",
                model,
                data,
                "--band",
                "0,0.01",
                "--reconstruction",
                background,
                "--courses",
                folder.resolve("courses.csv"));
        assertThat(DataFiles.read(background).episodes().get(0).state(29))
                .containsExactly(new double[] {8, 8, 8, -8, -8, -8, -8}, within(1e-11));
    }

    @Test
    void mistakesAreNamed() {
        assertThat(Run.refusal("modes", model, "--select", 4)).contains("1 to 3");
        assertThat(Run.refusal("modes", model, "--band", "0.3,0.4")).contains("0.07958");
        assertThat(Run.refusal("modes", model, "--courses", folder.resolve("a.csv")))
                .contains("need DATA");
        assertThat(Run.refusal("modes", model, data, "--reconstruction", data)).contains("overwrite");
    }

    @Test
    void theReportDrawsTheGridWithItsMaskAndRisingCoordinatesUpwards() throws IOException {
        String page = Run.ok("report", model, data).out();
        Matcher measured = Pattern.compile("h, measured.*?base64,([^\"]*)").matcher(page);
        assertThat(measured.find()).isTrue();
        BufferedImage map =
                ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(measured.group(1))));
        assertThat(List.of(map.getWidth(), map.getHeight())).containsExactly(4, 2);
        assertThat(map.getRGB(0, 0)).as("the mask's grey").isEqualTo(0xff8a94a3);
        assertThat(new Color(map.getRGB(1, 0)).getRed()).isGreaterThan(new Color(map.getRGB(1, 0)).getBlue());
        assertThat(new Color(map.getRGB(1, 1)).getRed()).isLessThan(new Color(map.getRGB(1, 1)).getBlue());
        assertThat(page).contains("Amplitude against frequency", "period 12.57");
    }
}
