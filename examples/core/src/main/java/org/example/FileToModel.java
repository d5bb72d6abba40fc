package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.DataFiles;
import dev.koopman.io.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Fits a tank's log, which has a gap, then saves the model and uses the saved one. */
public final class FileToModel {
    /** Each minute, the level becomes 0.8 level + 0.5 pump. */
    private static final String LOG = """
            time,level,pump
            2024-05-01 08:00,10,2
            2024-05-01 08:01,9,0
            2024-05-01 08:02,7.2,4
            2024-05-01 08:03,7.76,1
            2024-05-01 08:04,,1
            2024-05-01 08:05,5.8664,6
            2024-05-01 08:06,7.69312,0
            2024-05-01 08:07,6.154496,0
            """;

    private FileToModel() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("tank");
        Path log = Files.writeString(folder.resolve("tank.csv"), LOG);
        Path saved = folder.resolve("tank.kpm");

        Trajectories data = DataFiles.read(log, TableOptions.defaults().withInputs("pump"));
        KoopmanModel model = Koopman.parse("identity", "edmd").fit(data);
        model.warnings().forEach(warning -> System.out.println("warning: " + warning.message()));
        ModelFile.write(model, saved);

        KoopmanModel loaded = ModelFile.read(saved);
        System.out.printf(Locale.ROOT, "time step in seconds: %.0f%n", loaded.timeStep());
        System.out.printf(Locale.ROOT, "level after 5 under pump 4: %.4f%n", loaded.predict(new double[] {5}, 4)[0]);

        Files.delete(log);
        Files.delete(saved);
        Files.delete(folder);
    }
}
