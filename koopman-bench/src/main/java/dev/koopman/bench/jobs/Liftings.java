package dev.koopman.bench.jobs;

import static dev.koopman.bench.jobs.Job.expect;
import static dev.koopman.bench.jobs.Job.scaled;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The jobs that lift 100,000 rows of two channels, tile by tile on one thread. */
final class Liftings {
    private static final int TILE = 256;

    private Liftings() {}

    static Map<String, DoubleFunction<Job<?>>> all() {
        Map<String, DoubleFunction<Job<?>>> jobs = new LinkedHashMap<>();
        jobs.put("identity", ofState("identity", x -> x));
        jobs.put("standardize", job("standardize", (rows, tile) -> expectLast(tile, standardized(rows))));
        jobs.put("polynomial", ofState("polynomial(degree=8)", x -> monomials(x, 8)));
        jobs.put("delay", job("delay(count=50)", (rows, tile) -> expectLast(tile, delayed(rows, 50))));
        jobs.put("rbf-gaussian", radial("kind=gaussian, shape=2", r -> Math.exp(-4 * r * r)));
        jobs.put("rbf-thin-plate", radial("kind=thin-plate", r -> r * r * Math.log(r)));
        jobs.put("rbf-inverse-quadratic", radial("kind=inverse-quadratic, shape=1", r -> 1 / (1 + r * r)));
        jobs.put("rbf-inverse-multiquadric", radial("kind=inverse-multiquadric, shape=1", r -> 1 / Math.hypot(1, r)));
        jobs.put("rbf-polyharmonic", radial("kind=polyharmonic, power=3", r -> r * r * r));
        jobs.put("fourier", job("fourier(count=250, gamma=1)", Liftings::expectGaussianKernel));
        jobs.put("custom", ofState("custom(terms=[\"x1^2\", \"sin(x2)*x1\"])", x ->
                new double[] {x[0], x[1], x[0] * x[0], Math.sin(x[1]) * x[0]}));
        return jobs;
    }

    /** The check receives all rows, and the features {@code [feature][row]} of the last tile. */
    private static DoubleFunction<Job<?>> job(String spec, BiConsumer<double[][], double[][]> check) {
        return scale -> {
            double[][] rows = Runs.uniform(scaled(100_000, scale, 2 * TILE), 2, new Random(1));
            double[][] columns = Matrix.of(rows).transpose().toArray();
            Lifting lifting = Observables.parse(spec).fit(DataProfile.of(Trajectory.of(rows)));
            Evaluator evaluator = lifting.evaluator();
            double[][] lifted = new double[lifting.size()][TILE];
            int first = lifting.history() + (rows.length - lifting.history()) % TILE;
            return new Job<>(
                    () -> {
                        for (int row = first; row < rows.length; row += TILE) {
                            evaluator.liftTile(Tile.of(lifting, columns, row, TILE), lifted);
                        }
                        return lifted;
                    },
                    tile -> check.accept(rows, tile));
        };
    }

    private static DoubleFunction<Job<?>> ofState(String spec, Function<double[], double[]> known) {
        return job(spec, (rows, tile) -> expectLast(tile, known.apply(rows[rows.length - 1])));
    }

    private static DoubleFunction<Job<?>> radial(String arguments, DoubleUnaryOperator profile) {
        double[][] centers = Workload.centers();
        return ofState("rbf(" + arguments + ", centers=" + Arrays.deepToString(centers) + ")", x -> {
            DoubleStream distances = Arrays.stream(centers).mapToDouble(c -> Math.hypot(x[0] - c[0], x[1] - c[1]));
            return DoubleStream.concat(Arrays.stream(x), distances.map(profile)).toArray();
        });
    }

    private static void expectLast(double[][] tile, double[] known) {
        expect("the number of features", tile.length, known.length, 0);
        for (int j = 0; j < known.length; j++) {
            expect("feature " + j, tile[j][TILE - 1], known[j], 1e-10);
        }
    }

    /** The inner product of two rows' features is 1 for one row, and else the kernel to five standard errors. */
    private static void expectGaussianKernel(double[][] rows, double[][] tile) {
        double[] last = rows[rows.length - 1];
        for (int k = 0; k < TILE; k++) {
            double[] other = rows[rows.length - TILE + k];
            double product = 0;
            for (int j = last.length; j < tile.length; j++) {
                product += tile[j][k] * tile[j][TILE - 1];
            }
            double distance = Math.hypot(last[0] - other[0], last[1] - other[1]);
            double tolerance = distance == 0 ? 1e-12 : 5 / Math.sqrt(500);
            expect("the features' inner product", product, Math.exp(-distance * distance), tolerance);
        }
    }

    private static double[] standardized(double[][] rows) {
        double[] known = new double[2];
        Arrays.setAll(known, i -> {
            double[] column = Matrix.of(rows).column(i);
            double mean = Arrays.stream(column).sum() / column.length;
            double variance =
                    Arrays.stream(column).map(x -> (x - mean) * (x - mean)).sum() / column.length;
            return (column[column.length - 1] - mean) / Math.sqrt(variance);
        });
        return known;
    }

    private static double[] monomials(double[] x, int degree) {
        DoubleStream.Builder known = DoubleStream.builder();
        for (int total = 0; total <= degree; total++) {
            for (int second = 0; second <= total; second++) {
                known.add(Math.pow(x[0], total - second) * Math.pow(x[1], second));
            }
        }
        return known.build().toArray();
    }

    private static double[] delayed(double[][] rows, int count) {
        double[] known = new double[2 * (count + 1)];
        Arrays.setAll(known, j -> rows[rows.length - 1 - j / 2][j % 2]);
        return known;
    }
}
