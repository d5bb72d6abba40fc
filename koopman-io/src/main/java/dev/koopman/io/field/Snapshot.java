package dev.koopman.io.field;

import dev.koopman.api.format.RawArray;
import dev.koopman.io.array.ArrayFacts;
import dev.koopman.io.read.MissingCodes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The variables of a field at one time, which stay in their file. Several threads may read them at once. */
record Snapshot(List<RawArray> arrays, int timeAxis, long time, MissingCodes codes) {
    /** The axis of time in arrays that have none. */
    static final int NO_AXIS = -1;

    /** Copies the real or imaginary parts of the places from one on, until the target is full. */
    void read(boolean imaginary, int firstPlace, double[] target) {
        long[] shape = arrays.get(0).shape().stream().mapToLong(Long::longValue).toArray();
        if (timeAxis != NO_AXIS) {
            shape[timeAxis] = 1;
        }
        long cells = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
        int last = IntStream.range(0, shape.length)
                .filter(axis -> shape[axis] > 1)
                .max()
                .orElse(0);
        for (int done = 0; done < target.length; ) {
            long cell = (firstPlace + done) % cells;
            RawArray array = arrays.get((int) ((firstPlace + done) / cells));
            long[] strides = ArrayFacts.strides(array);
            int end = (int) Math.min(target.length, done + cells - cell);
            while (done < end) {
                // One run along the last axis.
                long index = timeAxis == NO_AXIS ? 0 : time * strides[timeAxis];
                long rest = cell;
                for (int axis = last; axis >= 0; rest /= shape[axis--]) {
                    index += rest % shape[axis] * strides[axis];
                }
                int length = (int) Math.min(end - done, shape[last] - cell % shape[last]);
                for (int k = 0; k < length; k++, index += strides[last]) {
                    target[done + k] = imaginary ? array.imag(index) : array.real(index);
                }
                done += length;
                cell += length;
            }
        }
        if (!imaginary) {
            codes.blank(target, target.length);
        }
    }
}
