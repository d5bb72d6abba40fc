package dev.koopman.bench.jobs;

import dev.koopman.api.data.Trajectories;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;

/**
 * Generated data. It owes nothing to the library, so two builds are timed on the same numbers.
 *
 * @param values {@code [episode][time][channel]}, with the inputs last
 */
@SuppressWarnings("ArrayRecordComponent") // Too large to copy, and never compared.
public record Runs(double[][][] values, int inputs, double timeStep) {
    static final double MU = -0.05;
    static final double SLOW_STEP = 0.02;
    static final int SLOW_STEPS = 2499;
    static final double MIRROR_NOISE = 0.01;
    static final int WAVES = 21;
    private static final int SNAPSHOTS = 151;

    /** Starts on a grid of 10 × 10, which further episodes repeat. */
    static Runs slowManifold(int episodes) {
        double[][][] runs = new double[episodes][][];
        Arrays.setAll(
                runs,
                e -> integrate(
                        (x, u) -> new double[] {MU * x[0], x[0] * x[0] - x[1]},
                        new double[] {e % 10 / 4.5 - 1, e / 10 % 10 / 4.5 - 1},
                        new double[SLOW_STEPS + 1][0],
                        SLOW_STEP));
        return new Runs(runs, 0, SLOW_STEP);
    }

    static Runs vanDerPol(int episodes) {
        Random random = new Random(1);
        double[][][] runs = new double[episodes][][];
        Arrays.setAll(
                runs,
                e -> integrate(
                        (x, u) -> new double[] {2 * x[1], -0.8 * x[0] + 2 * x[1] - 10 * x[0] * x[0] * x[1] + u[0]},
                        uniform(1, 2, random)[0],
                        uniform(201, 1, random),
                        0.01));
        return new Runs(runs, 1, 0.01);
    }

    static Runs lorenz(int episodes, int steps, double timeStep) {
        Random random = new Random(2);
        double[][][] runs = new double[episodes][][];
        Arrays.setAll(
                runs,
                e -> integrate(
                        (x, u) ->
                                new double[] {10 * (x[1] - x[0]), x[0] * (28 - x[2]) - x[1], x[0] * x[1] - 8 * x[2] / 3
                                },
                        new double[] {random.nextGaussian(-8, 1), random.nextGaussian(8, 1), random.nextGaussian(27, 1)
                        },
                        new double[steps + 1][0],
                        timeStep));
        return new Runs(runs, 0, timeStep);
    }

    /** Returns the amplitudes {@code [time][wave]} of the patterns in {@link #field}. */
    static double[][] waves() {
        Random random = new Random(3);
        double[][] waves = new double[SNAPSHOTS][WAVES];
        for (int j = 0; j < WAVES; j++) {
            double frequency = random.nextDouble(3);
            double phase = random.nextGaussian();
            for (int k = 0; k < SNAPSHOTS; k++) {
                waves[k][j] = Math.cos(frequency * k + phase);
            }
        }
        return waves;
    }

    static Runs field(int channels) {
        Random random = new Random(4);
        double[][] waves = waves();
        double[][] field = new double[SNAPSHOTS][channels];
        for (double[] snapshot : field) {
            Arrays.setAll(snapshot, i -> random.nextGaussian(0, 1e-3));
        }
        double[] pattern = new double[channels];
        for (int j = 0; j < WAVES; j++) {
            Arrays.setAll(pattern, i -> random.nextGaussian());
            for (int k = 0; k < SNAPSHOTS; k++) {
                for (int i = 0; i < channels; i++) {
                    field[k][i] += waves[k][j] * pattern[i];
                }
            }
        }
        return new Runs(new double[][][] {field}, 0, 1);
    }

    /** Three resonators, each driven by all three inputs at random lags, with a known noise in every step. */
    static Runs mirror(int rows) {
        Random random = new Random(5);
        double[][] gains = uniform(3, 3, random);
        int[] lags = random.ints(9, 1, 80).toArray();
        double[] angles = random.doubles(3, 0.2, 1.5).toArray();
        double radius = 0.95;
        double[][][] runs = new double[12][rows][6];
        for (double[][] run : runs) {
            for (int k = 0; k < rows; k++) {
                for (int i = 0; i < 3; i++) {
                    run[k][3 + i] = random.nextGaussian();
                    run[k][i] = random.nextGaussian(0, MIRROR_NOISE);
                    if (k >= 80) {
                        run[k][i] += radius * (2 * Math.cos(angles[i]) * run[k - 1][i] - radius * run[k - 2][i]);
                        for (int j = 0; j < 3; j++) {
                            run[k][i] += 0.3 * gains[i][j] * run[k - lags[3 * i + j]][3 + j];
                        }
                    }
                }
            }
        }
        return new Runs(runs, 3, 1);
    }

    /** Returns values between −1 and 1. */
    static double[][] uniform(int rows, int columns, Random random) {
        double[][] values = new double[rows][];
        Arrays.setAll(values, k -> random.doubles(columns, -1, 1).toArray());
        return values;
    }

    /** Returns the rows of all episodes, one after another. */
    public double[][] rows() {
        return Arrays.stream(values).flatMap(Arrays::stream).toArray(double[][]::new);
    }

    Runs firstChannel() {
        return new Runs(channels(0, 1), 0, timeStep);
    }

    Trajectories trajectories() {
        int width = values[0][0].length;
        Trajectories data = inputs == 0
                ? Trajectories.of(values)
                : Trajectories.of(channels(0, width - inputs)).withInputs(channels(width - inputs, width));
        return data.withTimeStep(timeStep);
    }

    private double[][][] channels(int from, int to) {
        return Arrays.stream(values)
                .map(run -> Arrays.stream(run)
                        .map(row -> Arrays.copyOfRange(row, from, to))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    /** The classical Runge–Kutta method, with a row for each row of the inputs. */
    private static double[][] integrate(
            BiFunction<double[], double[], double[]> slope, double[] start, double[][] inputs, double step) {
        double[][] rows = new double[inputs.length][];
        double[] x = start;
        for (int k = 0; k < rows.length; k++) {
            double[] u = inputs[k];
            rows[k] = Arrays.copyOf(x, x.length + u.length);
            System.arraycopy(u, 0, rows[k], x.length, u.length);
            double[] a = slope.apply(x, u);
            double[] b = slope.apply(moved(x, step / 2, a), u);
            double[] c = slope.apply(moved(x, step / 2, b), u);
            double[] d = slope.apply(moved(x, step, c), u);
            x = moved(moved(x, step / 6, moved(a, 1, d)), step / 3, moved(b, 1, c));
        }
        return rows;
    }

    private static double[] moved(double[] x, double factor, double[] direction) {
        double[] result = x.clone();
        for (int i = 0; i < x.length; i++) {
            result[i] += factor * direction[i];
        }
        return result;
    }
}
