package dev.koopman.systems;

import dev.koopman.api.matrix.Complex;

/** The nonlinear term of a field's equation: a polynomial in the field's value, or the derivative in x of one. */
sealed interface Nonlinearity {
    /** Returns the polynomial's degree, which decides how fine a grid keeps it from aliasing. */
    int degree();

    /** Returns whether the term is the polynomial's derivative. */
    boolean isSlope();

    /** Replaces each value, stored as its real and then its imaginary part, by the polynomial's. */
    void apply(double[] values);

    /** The term −u u_x of a real field, as the derivative of −u² / 2. */
    record Advection() implements Nonlinearity {
        @Override
        public int degree() {
            return 2;
        }

        @Override
        public boolean isSlope() {
            return true;
        }

        @Override
        public void apply(double[] values) {
            for (int at = 0; at < values.length; at += 2) {
                values[at] *= -values[at] / 2;
                values[at + 1] = 0;
            }
        }
    }

    /** The term (cubic · |u|² + quintic · |u|⁴) u. */
    record SelfAction(Complex cubic, Complex quintic) implements Nonlinearity {
        @Override
        public int degree() {
            return quintic.abs() == 0 ? 3 : 5;
        }

        @Override
        public boolean isSlope() {
            return false;
        }

        @Override
        public void apply(double[] values) {
            for (int at = 0; at < values.length; at += 2) {
                double real = values[at];
                double imag = values[at + 1];
                double power = real * real + imag * imag;
                double gain = power * (cubic.real() + power * quintic.real());
                double turn = power * (cubic.imag() + power * quintic.imag());
                values[at] = gain * real - turn * imag;
                values[at + 1] = gain * imag + turn * real;
            }
        }
    }
}
