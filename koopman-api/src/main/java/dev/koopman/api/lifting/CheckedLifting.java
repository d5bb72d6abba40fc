package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.features.NamedLifting;
import dev.koopman.api.saving.SavedPart;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A provider's lifting behind the checks that name it when it writes too few or too many values. A value that it leaves
 * out is NaN, never what the array held before. Its evaluators let NaN pass, because a simulation may diverge and a tile
 * has rows that are thrown away: the callers that know a row to be measured refuse it.
 */
final class CheckedLifting implements NamedLifting {
    /** No feature has this value by chance. */
    private static final double UNWRITTEN = -0x1.5eed5eed5eedp-999;

    private final String name;
    private final Lifting lifting;
    private final boolean checksEvaluators;

    private CheckedLifting(String name, Lifting lifting, boolean checksEvaluators) {
        this.name = name;
        this.lifting = lifting;
        this.checksEvaluators = checksEvaluators;
    }

    /** Takes the words for the lifting in a message, such as "the observables chebyshev(degree=3)". */
    static Lifting of(String name, Lifting lifting) {
        return isOurs(lifting) ? lifting : new CheckedLifting(name, lifting, true);
    }

    /** Gives a name to a combination of liftings that are checked already. */
    static Lifting ofParts(String name, Lifting lifting) {
        return isOurs(lifting) ? lifting : new CheckedLifting(name, lifting, false);
    }

    /** Returns whether a lifting runs no provider's code. The pipeline knows these by their types. */
    static boolean isOurs(Lifting lifting) {
        return lifting instanceof AffineMap || lifting instanceof IdentityLifting;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Channels channels() {
        return lifting.channels();
    }

    @Override
    public List<Feature> features() {
        return lifting.features();
    }

    @Override
    public int history() {
        return lifting.history();
    }

    @Override
    public int size() {
        return lifting.size();
    }

    @Override
    public SavedPart save() {
        return lifting.save();
    }

    @Override
    public Evaluator evaluator() {
        return checksEvaluators ? new Guard() : lifting.evaluator();
    }

    @Override
    public double[] lift(double... window) {
        double[] lifted = NamedLifting.super.lift(window);
        for (int column = 0; column < lifted.length; column++) {
            if (!Double.isFinite(lifted[column]) && Arrays.stream(window).allMatch(Double::isFinite)) {
                List<String> values =
                        Arrays.stream(window).mapToObj(Wording::number).toList();
                throw NamedLifting.notFinite(this, "(" + Wording.list(values) + ")", column, lifted[column]);
            }
        }
        return lifted;
    }

    @Override
    public String toString() {
        return lifting.toString();
    }

    private final class Guard implements Evaluator {
        private final Evaluator evaluator = lifting.evaluator();
        private final int width = channels().planes() * size();

        @Override
        public void lift(double[] window, double[] lifted) {
            try {
                Arrays.fill(lifted, 0, width, Double.NaN);
                evaluator.lift(window, lifted);
                for (int column = 0; column < width; column++) {
                    if (Double.isNaN(lifted[column])) {
                        requireWritten(window, lifted);
                        return;
                    }
                }
            } catch (IndexOutOfBoundsException beyond) {
                throw outOfBounds(beyond);
            }
        }

        @Override
        public void liftTile(Tile tile, double[][] lifted) {
            int last = tile.rows() - 1;
            try {
                fill(lifted, tile.rows(), Double.NaN);
                evaluator.liftTile(tile, lifted);
                // One row finds a feature that is always left out. Any other gap is a NaN, which the caller finds.
                for (int column = 0; last >= 0 && column < width; column++) {
                    if (Double.isNaN(lifted[column][last])) {
                        requireWritten(tile, lifted);
                        return;
                    }
                }
            } catch (IndexOutOfBoundsException beyond) {
                throw outOfBounds(beyond);
            }
        }

        @Override
        public Optional<Formula> formula(Formula window) {
            return evaluator.formula(window);
        }

        @Override
        public void pullBack(double[] window, double[] cotangent, double[] gradient) {
            try {
                evaluator.pullBack(window, cotangent, gradient);
            } catch (IndexOutOfBoundsException beyond) {
                throw outOfBounds(beyond);
            }
        }

        /** Tells a NaN that was computed from one that was left, by lifting again over other values. */
        private void requireWritten(double[] window, double[] lifted) {
            double[] computed = lifted.clone();
            Arrays.fill(lifted, 0, width, UNWRITTEN);
            evaluator.lift(window, lifted);
            for (int column = 0; column < width; column++) {
                requireWritten("lift", column, lifted[column]);
            }
            System.arraycopy(computed, 0, lifted, 0, width);
        }

        private void requireWritten(Tile tile, double[][] lifted) {
            int last = tile.rows() - 1;
            requireWritten(tile.window(last), new double[width]);
            fill(lifted, tile.rows(), UNWRITTEN);
            evaluator.liftTile(tile, lifted);
            for (int column = 0; column < width; column++) {
                requireWritten("liftTile", column, lifted[column][last]);
            }
            fill(lifted, tile.rows(), Double.NaN);
            evaluator.liftTile(tile, lifted);
        }

        private void requireWritten(String method, int column, double value) {
            if (value == UNWRITTEN) {
                throw new NumericalException(name + " gave too few values: " + declared() + ", and " + method
                        + " left out " + (column < size() ? "" : "the imaginary part of ")
                        + output().nameAt(column));
            }
        }

        private void fill(double[][] lifted, int rows, double value) {
            for (int column = 0; column < width; column++) {
                Arrays.fill(lifted[column], 0, rows, value);
            }
        }

        private NumericalException outOfBounds(IndexOutOfBoundsException beyond) {
            return new NumericalException(
                    name + " wrote or read too many values: " + declared() + " with "
                            + Wording.count(history(), "earlier row") + " (" + beyond.getMessage() + ")",
                    beyond);
        }

        private String declared() {
            return Wording.count(size(), "feature") + (size() == 1 ? " is" : " are") + " declared";
        }
    }
}
