package dev.koopman.spark;

import dev.koopman.api.data.Trajectory;
import dev.koopman.io.TableWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** For .ci/spark: writes one long episode as Parquet with its rows out of order, and in order as a local file. */
final class SampleTable {
    private static final long PRIME_STRIDE = 1_000_000_007;

    private SampleTable() {}

    /** Takes the number of rows, the Parquet file and the local file. */
    public static void main(String[] arguments) throws IOException {
        int rows = Integer.parseInt(arguments[0]);
        double[][] states = new double[rows][2];
        double[][] inputs = new double[rows][1];
        double[] times = new double[rows];
        Random random = new Random(1);
        for (int row = 1; row < rows; row++) {
            double[] last = states[row - 1];
            states[row][0] = 0.9 * last[0] + 0.1 * inputs[row - 1][0];
            states[row][1] = 0.5 * last[1] + Math.sin(3 * last[0]) / 4;
            inputs[row][0] = random.nextGaussian();
            times[row] = 0.02 * row;
        }
        MessageType type = MessageTypeParser.parseMessageType(
                "message table { required double t; required double x; required double y; required double u; }");
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new LocalOutputFile(Path.of(arguments[1])))
                .withType(type)
                .withDictionaryEncoding(false)
                .withRowGroupSize(8L << 20)
                .build()) {
            for (int written = 0; written < rows; written++) {
                int row = (int) (written * PRIME_STRIDE % rows);
                writer.write(new SimpleGroup(type)
                        .append("t", times[row])
                        .append("x", states[row][0])
                        .append("y", states[row][1])
                        .append("u", inputs[row][0]));
            }
        }
        TableWriter.create()
                .write(
                        Trajectory.of(states)
                                .withInputs(inputs)
                                .withTimes(times)
                                .withStateNames("x", "y")
                                .withInputNames("u"),
                        Path.of(arguments[2]));
    }
}
