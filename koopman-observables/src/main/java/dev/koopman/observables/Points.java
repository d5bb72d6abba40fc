package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/** Fixed points in the state's space, such as centres or frequencies, and one measure of a state against each. Immutable. */
final class Points {
    /** The most values that drawn points may hold: 2 GiB. */
    private static final long MAX_VALUES = 1 << 28;

    /** Indexed {@code [channel][point]}. */
    private final double[][] coordinates;

    private final Measure measure;
    private final int count;

    enum Measure {
        SQUARED_DISTANCE,
        INNER_PRODUCT
    }

    /** Takes a row for each point. */
    Points(Matrix points, Measure measure) {
        coordinates = points.transpose().toArray();
        this.measure = measure;
        count = points.rows();
    }

    /** Refuses to draw more points than memory holds. */
    static void requireRoom(Observables recipe, Channels channels, int count) {
        long values = (long) count * channels.state().size();
        if (values > MAX_VALUES) {
            throw new SpecException(
                    recipe.spec() + " on " + Wording.count(channels.state().size(), "channel")
                            + " would hold " + Wording.count(values, "value") + ", and the limit is " + MAX_VALUES
                            + ": lower the count, or use fewer channels");
        }
    }

    int count() {
        return count;
    }

    int width() {
        return coordinates.length;
    }

    /** Writes the measure of one state against each point. */
    void measure(double[] state, double[] measures) {
        Arrays.fill(measures, 0, count, 0);
        for (int channel = 0; channel < coordinates.length; channel++) {
            add(coordinates[channel], state[channel], measures, count);
        }
    }

    /** Writes the measure of each row of {@code columns[channel][row]} against one point. */
    void measure(double[][] columns, int rows, int point, double[] measures) {
        Arrays.fill(measures, 0, rows, 0);
        for (int channel = 0; channel < coordinates.length; channel++) {
            add(columns[channel], coordinates[channel][point], measures, rows);
        }
    }

    /** Returns the measure of a window's state against each point. */
    Formula measure(Formula window) {
        Formula state = window.range(0, width());
        Matrix points = Matrix.of(coordinates).transpose();
        return measure == Measure.INNER_PRODUCT ? state.mappedBy(points) : state.squaredDistances(points);
    }

    /** Returns whether the measure is a distance of zero, where a profile of it is flat, or has a cusp. */
    boolean isCentre(double measured) {
        return measure == Measure.SQUARED_DISTANCE && measured == 0;
    }

    /** Adds the gradient of Σ weights[j] · (the measure against point j) at a state. */
    void pullBack(double[] state, double[] weights, double[] gradient) {
        for (int channel = 0; channel < coordinates.length; channel++) {
            double[] values = coordinates[channel];
            double sum = 0;
            for (int j = 0; j < count; j++) {
                sum += weights[j] * (measure == Measure.INNER_PRODUCT ? values[j] : 2 * (state[channel] - values[j]));
            }
            gradient[channel] += sum;
        }
    }

    private void add(double[] values, double other, double[] sums, int length) {
        if (measure == Measure.INNER_PRODUCT) {
            for (int i = 0; i < length; i++) {
                sums[i] += values[i] * other;
            }
        } else {
            for (int i = 0; i < length; i++) {
                double gap = values[i] - other;
                sums[i] += gap * gap;
            }
        }
    }
}
