package dev.koopman.api.matrix;

/**
 * A complex number.
 *
 * @param real the real part
 * @param imag the imaginary part
 */
public record Complex(double real, double imag) {
    /** The number 0. */
    public static final Complex ZERO = new Complex(0, 0);

    /** The number 1. */
    public static final Complex ONE = new Complex(1, 0);

    /** Returns a real number. */
    public static Complex of(double real) {
        return new Complex(real, 0);
    }

    /** Returns modulus · exp(i · angle), with the angle in radians. */
    public static Complex polar(double modulus, double angle) {
        return new Complex(modulus * Math.cos(angle), modulus * Math.sin(angle));
    }

    /** Returns the modulus. */
    public double abs() {
        return Math.hypot(real, imag);
    }

    /** Returns the angle in (−π, π]. A negative real number has π whatever the sign of its zero. */
    public double arg() {
        return Math.atan2(imag + 0.0, real);
    }

    /** Returns the conjugate. */
    public Complex conjugate() {
        return new Complex(real, 0.0 - imag);
    }

    /** Returns the sum. */
    public Complex plus(Complex other) {
        return new Complex(real + other.real, imag + other.imag);
    }

    /** Returns the difference. */
    public Complex minus(Complex other) {
        return new Complex(real - other.real, imag - other.imag);
    }

    /** Returns the product. */
    public Complex times(Complex other) {
        return new Complex(real * other.real - imag * other.imag, real * other.imag + imag * other.real);
    }

    /** Returns the product with a real number. */
    public Complex times(double factor) {
        return new Complex(real * factor, imag * factor);
    }

    /** Returns the quotient. */
    public Complex dividedBy(Complex other) {
        double size = other.abs();
        Complex turned = times(new Complex(other.real / size, -other.imag / size));
        return new Complex(turned.real / size, turned.imag / size);
    }

    /** Returns the exponential. */
    public Complex exp() {
        return polar(Math.exp(real), imag);
    }

    /** Returns the principal logarithm. */
    public Complex log() {
        return new Complex(Math.log(abs()), arg());
    }

    /** Returns the principal square root. */
    public Complex sqrt() {
        return polar(Math.sqrt(abs()), arg() / 2);
    }

    @Override
    public String toString() {
        return real + (imag < 0 ? "-" : "+") + Math.abs(imag) + "i";
    }
}
