package dev.koopman.analytics.modes;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.List;

/**
 * How an observable g's mean square is spread over the angles θ of the unit circle, continuous spectrum included:
 *
 * <pre>density(θ) = 1/2π · Σ filter(|n| / N) ⟨Kⁿ g, g⟩ exp(−i n θ),  over |n| ≤ N</pre>
 *
 * <p>K is the Koopman operator's projection on the features, so the result converges as the dictionary and then N grow.
 * An eigenvalue shows as a peak that grows with N. The source is that of {@link ResidualDmd}. Immutable.
 */
public final class SpectralMeasure {
    private static final int MAX_LAGS = 1_000_000;

    /** The share by which sampling alone may change an observable's size. */
    private static final double PRESERVED = 0.05;

    private final List<Complex> autocorrelations;
    private final int order;
    private final List<Warning> warnings;

    private SpectralMeasure(List<Complex> autocorrelations, int order, List<Warning> warnings) {
        this.autocorrelations = autocorrelations;
        this.order = order;
        this.warnings = warnings;
    }

    /** Takes the observable's values, and those one step later. */
    static SpectralMeasure of(Galerkin operator, Matrix values, Matrix after, int lags) {
        if (lags < 1 || lags > MAX_LAGS) {
            throw new SpecException("the number of lags must be from 1 to " + MAX_LAGS + ", not " + lags);
        }
        List<Complex> correlations = operator.autocorrelations(values, lags);
        double largest = correlations.stream().mapToDouble(Complex::abs).max().orElseThrow();
        if (!Double.isFinite(largest)) {
            throw new NumericalException("the observable overflows within " + Wording.count(lags, "step")
                    + ": a spectral measure needs a system that preserves the data's measure");
        }
        double size = values.norm();
        boolean preserved =
                Math.abs(after.norm() - size) <= PRESERVED * size && largest <= (1 + PRESERVED) * size * size;
        return new SpectralMeasure(
                correlations,
                1,
                preserved
                        ? List.of()
                        : List.of(new Warning(
                                "measure-not-preserved",
                                "the observable grows or decays on this data, so its spectral measure means little."
                                        + " Use data from the attractor, or weights of a measure that the system"
                                        + " preserves.")));
    }

    /**
     * Returns this measure under a filter of order 1, 2 or 4. The first, Fejér's, is the default and keeps the density
     * from going negative. The others converge as that power of 1 / N where the density is smooth.
     */
    public SpectralMeasure withOrder(int other) {
        if (other != 1 && other != 2 && other != 4) {
            throw new SpecException("the order of the filter must be 1, 2 or 4, not " + other);
        }
        return new SpectralMeasure(autocorrelations, other, warnings);
    }

    /** Returns ⟨Kⁿ g, g⟩ for n from 0 to N. The first is g's mean square, which is also the density's integral. */
    public List<Complex> autocorrelations() {
        return autocorrelations;
    }

    /** Returns the density at an angle, in radians a step. That is 2π times a frequency times the time step. */
    public double density(double angle) {
        int lags = autocorrelations.size() - 1;
        double sum = autocorrelations.get(0).real();
        for (int lag = 1; lag < lags; lag++) {
            Complex turned = autocorrelations.get(lag).times(Complex.polar(1, -lag * angle));
            sum += 2 * filter((double) lag / lags) * turned.real();
        }
        return sum / (2 * Math.PI);
    }

    /** Returns the table {@code spectral-measure}: {@code density} at each {@code angle} of an even grid on [−π, π). */
    public Table table(int points) {
        if (points < 1) {
            throw new SpecException("the number of points must be at least 1, not " + points);
        }
        return new Table("spectral-measure", List.of("angle", "density"), Matrix.of(points, 2, (i, column) -> {
            double angle = Math.PI * (2.0 * i / points - 1);
            return column == 0 ? angle : density(angle);
        }));
    }

    /** Returns what the user should know: that the system does not seem to preserve the data's measure. */
    public List<Warning> warnings() {
        return warnings;
    }

    private double filter(double x) {
        return switch (order) {
            case 1 -> 1 - x;
            case 2 -> (1 + Math.cos(Math.PI * x)) / 2;
            default -> 1 - x * x * x * x * (35 + x * (-84 + x * (70 - 20 * x)));
        };
    }
}
