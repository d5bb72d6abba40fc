package dev.koopman.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.DataFiles;
import dev.koopman.io.FileData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The one session of all tests, and the same rows as a table and as a local file. */
final class Cluster {
    /** Two threads, and two attempts at each task. Spark stops with the JVM. */
    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2,2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.warehouse.dir", "target/warehouse")
            .getOrCreate();

    static final String COLUMNS = "episode STRING, t DOUBLE, x DOUBLE, y DOUBLE, u DOUBLE";
    static final TableOptions OPTIONS = TableOptions.defaults().withInputs("u");

    static final Koopman LINEAR = Koopman.parse("identity", "edmd");

    private Cluster() {}

    /** Returns episodes of a noisy nonlinear system, so that every pair moves the fit. */
    static List<Object[]> rows(IntFunction<Object> time, int... lengths) {
        Random random = new Random(1);
        List<Object[]> rows = new ArrayList<>();
        for (int episode = 0; episode < lengths.length; episode++) {
            double x = random.nextGaussian();
            double y = random.nextGaussian();
            for (int row = 0; row < lengths[episode]; row++) {
                double u = random.nextGaussian();
                rows.add(new Object[] {"run " + episode, time.apply(row), x, y, u});
                y = 0.5 * y + Math.sin(x) + 0.2 * random.nextGaussian();
                x = 0.8 * x + 0.3 * u + 0.2 * random.nextGaussian();
            }
        }
        return rows;
    }

    static List<Object[]> rows(int... lengths) {
        return rows(row -> 0.02 * row, lengths);
    }

    static Dataset<Row> shuffled(List<Object[]> rows, String columns, long seed) {
        List<Row> copy = new ArrayList<>(rows.stream().map(RowFactory::create).toList());
        Collections.shuffle(copy, new Random(seed));
        return SPARK.createDataFrame(copy, StructType.fromDDL(columns));
    }

    static Dataset<Row> shuffled(List<Object[]> rows) {
        return shuffled(rows, COLUMNS, 1);
    }

    static Path csv(List<Object[]> rows, Path folder) throws IOException {
        List<String> lines = new ArrayList<>(List.of("episode,t,x,y,u"));
        rows.forEach(row -> lines.add(Arrays.stream(row)
                .map(cell -> cell == null ? "" : cell.toString())
                .collect(Collectors.joining(","))));
        return Files.write(folder.resolve("table.csv"), lines);
    }

    static KoopmanModel local(Koopman recipe, List<Object[]> rows, TableOptions options, Path folder)
            throws IOException {
        try (FileData data = DataFiles.open(csv(rows, folder), options)) {
            return recipe.fit(data);
        }
    }

    /** The counts and the digest are exact. The matrices are well conditioned, and differ by the order of sums. */
    static void assertSame(KoopmanModel actual, KoopmanModel expected) {
        assertThat(actual.provenance()).isEqualTo(expected.provenance());
        assertThat(actual.schema().save().numbers())
                .isEqualTo(expected.schema().save().numbers());
        assertThat(actual.schema().save().texts())
                .isEqualTo(expected.schema().save().texts());
        assertThat(actual.schema()).isEqualTo(expected.schema());
        assertThat(actual.warnings().stream().map(Warning::code))
                .containsExactlyElementsOf(
                        expected.warnings().stream().map(Warning::code).toList());
        assertThat(actual.a().toColumnMajor()).containsExactly(expected.a().toColumnMajor(), within(1e-10));
        assertThat(actual.b().toColumnMajor()).containsExactly(expected.b().toColumnMajor(), within(1e-10));
        assertThat(actual.c().toColumnMajor()).containsExactly(expected.c().toColumnMajor(), within(1e-10));
    }
}
