package dev.koopman.io.field;

import dev.koopman.api.format.RawArray;
import dev.koopman.io.array.ArrayFacts;
import java.util.List;

/** The variables of a field at one time, which stay in their file. Several threads may read them at once. */
record Snapshot(List<RawArray> arrays, int timeAxis, long time) {
    /** The axis of time in arrays that have none. */
    static final int NO_AXIS = -1;

    /** Copies the real or imaginary part at each place of the grid. */
    void read(boolean imaginary, double[] target) {
        int next = 0;
        for (RawArray array : arrays) {
            long[] shape = array.shape().stream().mapToLong(Long::longValue).toArray();
            long[] strides = ArrayFacts.strides(array);
            long start = 0;
            if (timeAxis != NO_AXIS) {
                start = time * strides[timeAxis];
                shape[timeAxis] = 1;
            }
            next = read(array, imaginary, shape, strides, 0, start, target, next);
        }
    }

    /** Copies the values along the axes from one on, and returns the next place. */
    private static int read(
            RawArray array,
            boolean imaginary,
            long[] shape,
            long[] strides,
            int axis,
            long start,
            double[] target,
            int place) {
        int next = place;
        for (long i = 0, index = start; i < shape[axis]; i++, index += strides[axis]) {
            if (axis == shape.length - 1) {
                target[next++] = imaginary ? array.imag(index) : array.real(index);
            } else {
                next = read(array, imaginary, shape, strides, axis + 1, index, target, next);
            }
        }
        return next;
    }
}
