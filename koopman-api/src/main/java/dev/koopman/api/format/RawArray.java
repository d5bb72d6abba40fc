package dev.koopman.api.format;

import java.util.List;

/** A numeric array in a file. Its values are addressed by their place in storage, from 0. */
public interface RawArray {
    /** Returns its name, or the empty string in a file that can hold only one. */
    String name();

    /** Returns its length along each axis. */
    List<Long> shape();

    /** Returns whether the first axis varies fastest in storage, as in Fortran. If not, the last does. */
    boolean isColumnMajor();

    /** Returns whether its values have imaginary parts. */
    default boolean isComplex() {
        return false;
    }

    /** Returns a value, or its real part. A missing one is NaN. */
    double real(long index);

    /** Returns a value's imaginary part. */
    default double imag(long index) {
        return 0;
    }
}
