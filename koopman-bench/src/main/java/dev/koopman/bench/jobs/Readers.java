package dev.koopman.bench.jobs;

import static dev.koopman.bench.jobs.Job.expect;
import static dev.koopman.bench.jobs.Job.scaled;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.io.DataFiles;
import dev.koopman.io.FileData;
import dev.koopman.io.TableWriter;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/** The jobs that read a file of 200,000 rows and six columns into memory. */
final class Readers {
    static final List<String> ENDINGS = List.of("csv", "csv.gz", "npy", "npz", "mat", "h5", "arrow");

    private Readers() {}

    static Job<Trajectories> job(String ending, double scale) {
        double[][] rows = Runs.uniform(scaled(200_000, scale, 100), 6, new Random(1));
        Path file;
        try {
            file = written(rows, ending);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return new Job<>(
                () -> {
                    try (FileData data = DataFiles.open(file)) {
                        return Trajectories.from(data);
                    }
                },
                data -> {
                    Matrix found = data.episodes().get(0).states();
                    expect("the difference", found.minus(Matrix.of(rows)).norm(), 0, 0);
                });
    }

    private static Path written(double[][] rows, String ending) throws IOException {
        Path file = Files.createTempFile("koopman-bench", "." + ending);
        file.toFile().deleteOnExit();
        switch (ending) {
            case "npz" -> {
                try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
                    zip.putNextEntry(new ZipEntry("x.npy"));
                    Files.copy(written(rows, "npy"), zip);
                }
            }
            case "mat" -> {
                try (MatFile mat = Mat5.newMatFile()) {
                    var matrix = Mat5.newMatrix(rows.length, rows[0].length);
                    for (int k = 0; k < rows.length; k++) {
                        for (int i = 0; i < rows[k].length; i++) {
                            matrix.setDouble(k, i, rows[k][i]);
                        }
                    }
                    Mat5.writeToFile(mat.addArray("x", matrix), file.toFile());
                }
            }
            case "h5" -> {
                try (WritableHdfFile hdf = HdfFile.write(file)) {
                    hdf.putDataset("x", rows);
                }
            }
            default -> TableWriter.create().write(Trajectory.of(rows), file);
        }
        return file;
    }
}
