package dev.koopman.regression.kernel;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Progress;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;

/** Evaluates a kernel: one that a spec names, or a user's function. */
public sealed interface KernelFunction {
    /**
     * Returns the lifting x ↦ k(x, p) over the rows p of some points.
     *
     * @param sample rows of the data, from which a length scale may be taken
     */
    Lifting against(Matrix points, Channels channels, Matrix sample);

    /** Returns a kernel's lifting of each of some rows, with a column for each. */
    static Matrix evaluate(Lifting kernel, Matrix rows) {
        Evaluator evaluator = kernel.evaluator();
        double[] lifted = new double[kernel.size()];
        double[] values = new double[lifted.length * rows.rows()];
        for (int row = 0; row < rows.rows(); row++) {
            Progress.checkInterrupt();
            evaluator.lift(rows.row(row), lifted);
            if (!Matrix.wrap(lifted.length, 1, lifted).isFinite()) {
                throw new NumericalException(
                        "kdmd: the kernel is not finite on this data. If it overflowed, start the observables with standardize.");
            }
            System.arraycopy(lifted, 0, values, row * lifted.length, lifted.length);
        }
        return Matrix.wrap(lifted.length, rows.rows(), values);
    }

    /** Refuses a matrix of the kernel among some rows that is not symmetric. */
    void requireSymmetric(Matrix matrix);

    /**
     * Evaluated by the decoder of {@code koopman-observables}, so that a saved model loads without this module.
     *
     * @param numbers the kernel's parameters, by name
     * @param scaleFromData whether the length scale is to be taken from the data
     */
    record NamedKernel(String name, Map<String, Double> numbers, boolean scaleFromData) implements KernelFunction {
        @Override
        public Lifting against(Matrix points, Channels channels, Matrix sample) {
            SavedPart.Builder part =
                    SavedPart.builder("kernel", 1).text("kernel", name).array("points", points);
            if (scaleFromData) {
                part.number("lengthScale", typicalDistance(sample));
            }
            numbers.forEach(part::number);
            return Lifting.restore(part.build(), channels);
        }

        @Override
        public void requireSymmetric(Matrix matrix) {
            // Each is symmetric by its formula.
        }

        /** Returns the root mean square distance between two rows, or 1 if they are all the same. */
        private static double typicalDistance(Matrix rows) {
            double[] means = new double[rows.columns()];
            Arrays.setAll(means, j -> Arrays.stream(rows.column(j)).average().orElseThrow());
            double distance = Matrix.of(rows.rows(), rows.columns(), (i, j) -> rows.get(i, j) - means[j])
                            .norm()
                    * Math.sqrt(2.0 / rows.rows());
            if (!Double.isFinite(distance * distance)) {
                throw new NumericalException(
                        "kdmd: the squared distances in the data overflow; give it in larger units");
            }
            return distance * distance >= Double.MIN_NORMAL ? distance : 1;
        }
    }

    /** A user's function. */
    record UserDefined(String name, ToDoubleBiFunction<double[], double[]> function) implements KernelFunction {
        /** Far above the rounding of a kernel, and far below a mistake in one. */
        private static final double ASYMMETRY = 1e-8;

        @Override
        public Lifting against(Matrix points, Channels channels, Matrix sample) {
            List<Feature> features = Channels.numbered("k", points.rows()).stream()
                    .map(Feature::computed)
                    .toList();
            return new AgainstPoints(this, points.transpose(), channels, features);
        }

        @Override
        public void requireSymmetric(Matrix matrix) {
            double tolerance = ASYMMETRY * matrix.norm() / matrix.rows();
            for (int j = 0; j < matrix.columns(); j++) {
                for (int i = 0; i < j; i++) {
                    if (Math.abs(matrix.get(i, j) - matrix.get(j, i)) > tolerance) {
                        throw new SpecException(
                                "kdmd: the kernel must be symmetric, and k(x, y) differs from k(y, x) on this data");
                    }
                }
            }
        }

        /** The points are columns. The function gets copies, so it can change neither them nor the data. */
        private record AgainstPoints(UserDefined kernel, Matrix points, Channels channels, List<Feature> features)
                implements Lifting {
            @Override
            public Evaluator evaluator() {
                double[] state = new double[points.rows()];
                double[] point = new double[points.rows()];
                return (window, lifted) -> {
                    for (int j = 0; j < points.columns(); j++) {
                        System.arraycopy(window, 0, state, 0, state.length);
                        points.copyColumn(j, 0, point.length, point, 0);
                        lifted[j] = kernel.function.applyAsDouble(state, point);
                    }
                };
            }

            @Override
            public SavedPart save() {
                throw new ModelFileException("the kernel \"" + kernel.name
                        + "\" is a Java lambda, and a saved model holds no code: use a built-in kernel, write its"
                        + " features as expressions, custom(terms=[...]), or offer them as a plugin");
            }
        }
    }
}
