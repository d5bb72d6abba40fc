package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.koopman.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntervalCommandsTest {
    @TempDir
    Path folder;

    /** A spring about 300 under a random force, with a little noise in the force. */
    private Path spring(String name, int rows, double stiffness) {
        Random random = new Random(name.hashCode());
        double[] x = {0, 0};
        return Run.csv(folder.resolve(name), "t,tank 1,u", rows, k -> {
            double u = random.nextGaussian();
            String row = k + "," + (300 + 1e-3 * x[0]) + "," + u;
            x[1] += 0.3 * (u + 0.05 * random.nextGaussian() - stiffness * x[0] - 0.3 * x[1]);
            x[0] += 0.3 * x[1];
            return row;
        });
    }

    private Path springModel(int rows) {
        Path model = folder.resolve("spring.kpm");
        Run.ok(
                "fit",
                spring("train.csv", rows, 1),
                "--input",
                "u",
                "--regressor",
                "hdmdc(delays=1, offset=true)",
                "--calibrate",
                10,
                "-o",
                model);
        return model;
    }

    @Test
    void aForecastHasTheBoundsOfTheClosedFormAndTheyCoverTheirLevel() {
        Random random = new Random(1);
        double[] x = {0};
        IntFunction<String> row = k -> {
            x[0] = 0.8 * x[0] + random.nextGaussian();
            return String.valueOf(x[0]);
        };
        Path train = Run.csv(folder.resolve("train.csv"), "x", 10_000, row);
        Path test = Run.csv(folder.resolve("test.csv"), "x", 10_000, row);
        Path model = folder.resolve("model.kpm");
        assertThat(Run.ok("fit", train, "--calibrate", 5, "-o", model).out()).contains("up to 5 steps ahead");

        Run forecast = Run.ok("forecast", model, test, "--steps", 6, "--interval", 0.9);
        Run score = Run.ok("score", model, test, "--horizon", 2, "--interval", 0.9, "--json");

        // The normal quantile of 0.95, times the standard deviation of two steps' noise.
        double half = 1.6449 * Math.sqrt(1 + 0.64);
        assertThat(forecast.header()).isEqualTo("x,x_low,x_high");
        assertThat(forecast.column("x_high")[1] - forecast.column("x")[1]).isCloseTo(half, withinPercentage(4));
        assertThat(forecast.err()).contains("beyond the calibration");
        assertThat(score.number("/intervalWidth")).isCloseTo(2 * half, withinPercentage(4));
        assertThat(score.number("/coverage")).isCloseTo(0.9, within(0.02));
        assertThat(Run.ok("report", model, test).out())
                .contains("<polygon", "90% interval", "They are white", "the error of forecasts of up to 5 steps")
                .containsPattern("its coverage is (8[7-9]|9[0-2])");
    }

    @Test
    void whatCannotBeGivenIsRefusedWithTheRemedy() {
        Path calibrated = springModel(200);
        Path data = folder.resolve("train.csv");
        Path plain = folder.resolve("plain.kpm");
        Run.ok("fit", data, "--input", "u", "-o", plain);

        assertThat(Run.refusal("simulate", plain, data, "--interval", 0.9)).contains("--calibrate");
        assertThat(Run.refusal("forecast", plain, data, "--steps", 1, "--interval", 0.9))
                .contains("--calibrate");
        assertThat(Run.refusal("score", calibrated, data, "--interval", 90)).contains("between 0 and 1");
        assertThat(Run.refusal("simulate", calibrated, data, "--horizon", 11, "--interval", 0.9))
                .contains("--calibrate 11");
        assertThat(Run.refusal("score", calibrated, data, "--interval", 0.9999)).contains("too few rows");
        assertThat(Run.refusal("fit", data, "--calibrate", 0)).contains("horizon");
        assertThat(Run.withInput("t,tank 1,u\n0,300,1\n1,300,1\n", "simulate", calibrated, "-", "--horizon", 5)
                        .err())
                .contains("too few rows");
    }

    @Test
    void watchingMarksItsShareOfRowsAndManyMoreOnAStifferSpring() {
        Path model = springModel(8000);

        // Errors last about ten rows, so 800 are independent on either side: a standard error of 0.005.
        assertThat(marked(model, spring("same.csv", 8000, 1))).isCloseTo(0.01, within(0.01));
        assertThat(marked(model, spring("stiffer.csv", 1000, 1.1))).isGreaterThan(0.2);
    }

    @Test
    void eachRowOfAStreamIsAnsweredBeforeTheNextIsReadAndAsInAFile() throws IOException {
        Path model = springModel(500);
        Path data = spring("live.csv", 150, 1);
        List<String> lines = new ArrayList<>(Files.readAllLines(data));
        lines.remove(100);
        Files.write(data, lines);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<Long> answers = new ArrayList<>();
        Iterator<InputStream> arriving = lines.stream()
                .<InputStream>map(line -> {
                    answers.add(out.toString(StandardCharsets.UTF_8).lines().count());
                    return new ByteArrayInputStream((line + "\n").getBytes(StandardCharsets.UTF_8));
                })
                .iterator();
        InputStream stream = new InputStream() {
            private InputStream line = InputStream.nullInputStream();

            @Override
            public int available() throws IOException {
                return line.available();
            }

            @Override
            public int read() throws IOException {
                return advanced().read();
            }

            @Override
            public int read(byte[] bytes, int from, int count) throws IOException {
                return line.read(bytes, from, count);
            }

            private InputStream advanced() throws IOException {
                line = line.available() == 0 && arriving.hasNext() ? arriving.next() : line;
                return line;
            }
        };

        int status = Main.run(
                Console.of(stream, out, OutputStream.nullOutputStream()),
                "simulate",
                model.toString(),
                "-",
                "--horizon",
                "3",
                "--interval",
                "0.9");

        assertThat(status).isZero();
        assertThat(answers.subList(2, lines.size()))
                .isEqualTo(LongStream.range(2, lines.size()).boxed().toList());
        assertThat(out.toString(StandardCharsets.UTF_8))
                .isEqualTo(Run.ok("simulate", model, data, "--horizon", 3, "--interval", 0.9)
                        .out());
    }

    private static double marked(Path model, Path data) {
        return Run.ok("simulate", model, data, "--horizon", 10, "--interval", 0.99).cells("tank 1_outside").stream()
                .skip(11)
                .mapToDouble(Double::parseDouble)
                .average()
                .orElseThrow();
    }
}
