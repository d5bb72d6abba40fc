package dev.koopman.systems;

import dev.koopman.api.matrix.Complex;
import java.util.List;

/**
 * The weights of one step of the fourth-order exponential Runge–Kutta method for u' = L u + N(u) with a diagonal L, as
 * complex numbers laid out like a {@link FourierField}'s waves.
 *
 * <p>Cox and Matthews, "Exponential time differencing for stiff systems", J. Comput. Phys. 176 (2002).
 */
final class ExponentialStep {
    /** The series serves for small arguments, where the next term, under 1 / 20!, is below rounding. */
    private static final int SERIES_TERMS = 20;

    /** exp(L h / 2), and the weight of N over that half step. */
    final double[] halfGrowth;

    final double[] halfPush;

    /** exp(L h), and the weights of N at the step's start, at each of its two middles, and at its end. */
    final double[] growth;

    final double[] startPush;
    final double[] middlePush;
    final double[] endPush;

    ExponentialStep(List<Complex> rates, double step) {
        int size = 2 * rates.size();
        halfGrowth = new double[size];
        halfPush = new double[size];
        growth = new double[size];
        startPush = new double[size];
        middlePush = new double[size];
        endPush = new double[size];
        for (int wave = 0; wave < rates.size(); wave++) {
            Complex whole = rates.get(wave).times(step);
            Complex half = whole.times(0.5);
            Complex second = phi(2, whole).times(step);
            Complex third = phi(3, whole).times(step);
            set(halfGrowth, wave, half.exp());
            set(halfPush, wave, phi(1, half).times(step / 2));
            set(growth, wave, whole.exp());
            set(
                    startPush,
                    wave,
                    phi(1, whole).times(step).minus(second.times(3)).plus(third.times(4)));
            set(middlePush, wave, second.times(2).minus(third.times(4)));
            set(endPush, wave, third.times(4).minus(second));
        }
    }

    /** Returns φ(order, z) = Σ zʲ / (j + order)!: by that series near 0, where the closed form cancels. */
    static Complex phi(int order, Complex z) {
        boolean small = z.abs() < 1;
        Complex value = small ? Complex.ONE : z.exp();
        for (int j = small ? SERIES_TERMS : 0; j > 0; j--) {
            value = Complex.ONE.plus(value.times(z).times(1.0 / (j + order)));
        }
        double inverseFactorial = 1;
        for (int k = 1; k <= order; k++) {
            value = small
                    ? value.times(1.0 / k)
                    : value.minus(Complex.of(inverseFactorial)).dividedBy(z);
            inverseFactorial /= k;
        }
        return value;
    }

    private static void set(double[] weights, int wave, Complex weight) {
        weights[2 * wave] = weight.real();
        weights[2 * wave + 1] = weight.imag();
    }
}
