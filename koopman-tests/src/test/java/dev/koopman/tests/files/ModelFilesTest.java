package dev.koopman.tests.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.DataFiles;
import dev.koopman.io.FileData;
import dev.koopman.io.FileOptions;
import dev.koopman.io.ModelExport;
import dev.koopman.io.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFilesTest {
    private static final KoopmanModel KNOWN = KoopmanModel.of(
            Dynamics.discrete(Matrix.of(new double[][] {{0.5, 2}, {0, 0.25}}), Matrix.columnOf(3, 4)), 0.1);

    @TempDir
    Path folder;

    /** Returns a file of x′ = 0.9 x + 0.5 u, every half second. */
    private FileData measurements() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("Time (s),x,u\n");
        double x = 1;
        for (int k = 0; k < 60; k++) {
            double u = random.nextDouble(-1, 1);
            text.append(0.5 * k).append(',').append(x).append(',').append(u).append('\n');
            x = 0.9 * x + 0.5 * u;
        }
        return DataFiles.open(
                Files.writeString(folder.resolve("run.csv"), text),
                TableOptions.defaults().withInputs(List.of("u")));
    }

    @ParameterizedTest
    @CsvSource({
        "identity, edmdc",
        "standardize | polynomial(degree=2), edmd(ridge=1e-6)",
        "rbf(count=3) + fourier(count=2), edmd",
        "identity, hdmdc(delays=2)"
    })
    void aLoadedModelPredictsTheSameAsTheSavedOne(String observables, String regressor) throws IOException {
        try (FileData data = measurements()) {
            KoopmanModel model = Koopman.parse(observables, regressor).fit(data);
            ModelFile.write(model, folder.resolve("model.kpm"));
            KoopmanModel loaded = ModelFile.read(folder.resolve("model.kpm"));
            assertThat(loaded.save()).isEqualTo(model.save());
            assertThat(Trajectories.from(loaded.simulate(data))
                            .episodes()
                            .get(0)
                            .table())
                    .isEqualTo(Trajectories.from(model.simulate(data))
                            .episodes()
                            .get(0)
                            .table());
        }
    }

    @Test
    void aPlanWithOnlyItsFirstStateIsSimulated() throws IOException {
        KoopmanModel model;
        try (FileData data = measurements()) {
            model = Koopman.parse("identity", "edmdc").fit(data);
        }
        Path plan = Files.writeString(folder.resolve("plan.csv"), "U;X\n2;10\n0;\n0;\n");
        try (FileData data = DataFiles.open(
                plan, TableOptions.defaults().forModel(model.schema()).withEmptyState(true))) {
            assertThat(Trajectories.from(model.simulate(data))
                            .episodes()
                            .get(0)
                            .states()
                            .column(0))
                    .containsExactly(new double[] {10, 10, 9}, within(1e-12));
        }
    }

    @Test
    void anExportForMatlabHoldsTheMatricesAndTheSpectrum() {
        Path file = folder.resolve("model.mat");
        ModelExport.write(KNOWN, file);
        assertThat(variable(file, "A")).isEqualTo(KNOWN.a());
        assertThat(variable(file, "eigenvalues").realPart().column(0))
                .containsExactly(new double[] {0.5, 0.25}, within(1e-15));
    }

    @Test
    void anExportAsJsonListsTheRows() throws IOException {
        Path file = folder.resolve("model.json");
        ModelExport.write(KNOWN, file);
        assertThat(Files.readString(file).replaceAll("\\s", ""))
                .contains("\"A\":[[0.5,2],[0,0.25]]", "\"B\":[[3],[4]]", "\"timeStep\":0.1", "\"inputs\":[\"u1\"]");
        assertThatThrownBy(() -> ModelExport.write(KNOWN, folder.resolve("model.csv")))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining(".mat or .json");
    }

    @Test
    void everyMatrixOfAComplexModelIsExportedAsPairs() throws IOException {
        Path file = folder.resolve("model.json");
        ModelExport.write(KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(0.5).toComplex(), Matrix.rowOf(3)), 1), file);
        assertThat(Files.readString(file).replaceAll("\\s", ""))
                .contains("\"complex\":true", "\"B\":[[[3,0]]]", "\"C\":[[[1,0]]]", "\"offset\":[[0,0]]");
    }

    private static Matrix variable(Path file, String name) {
        try (FileData data = DataFiles.open(
                file, TableOptions.defaults(), FileOptions.defaults().withVariable(name))) {
            return Trajectories.from(data).episodes().get(0).states();
        }
    }
}
