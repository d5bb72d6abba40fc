package dev.koopman.io.array;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawArray;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The arrays that repeated calls of {@code numpy.save} appended to one file, joined along their first axis. */
public final class AppendedArrays implements RawArray {
    /** Each array takes some 300 bytes of heap. */
    private static final int MAX_ARRAYS = 1_000_000;

    private static final String ADVICE =
            ". Load them with one numpy.load each, join them with numpy.stack or numpy.concatenate, and save the result";

    private final List<StoredArray> arrays;
    private final List<Long> shape;

    /** The index, in the joined array, of each array's first value. */
    private final long[] starts;

    private AppendedArrays(List<StoredArray> arrays) {
        this.arrays = arrays;
        List<Long> rowShape = rowShape(arrays.get(0));
        long rowLength = rowShape.stream().reduce(1L, (a, b) -> a * b);
        starts = new long[arrays.size()];
        long rows = 0;
        for (int i = 0; i < starts.length; i++) {
            starts[i] = rows * rowLength;
            rows += arrays.get(i).shape().get(0);
        }
        shape = new ArrayList<>(rowShape);
        shape.add(0, rows);
    }

    /** Returns the one array of a .npy file, or all of them joined. Other bytes at the end are ignored, as NumPy does. */
    static RawArray read(FileBytes file) throws IOException {
        List<StoredArray> all = new ArrayList<>();
        long start = 0;
        do {
            Progress.checkInterrupt();
            if (all.size() == MAX_ARRAYS) {
                throw new DataException("it holds more than 1,000,000 arrays, which is the limit" + ADVICE);
            }
            NpyHeader header = NpyHeader.read(file.streamFrom(start));
            all.add(header.array(file, start));
            start += header.length() + header.dataBytes();
        } while (ArrayFile.latin1(file.slice(start, NpyHeader.MAGIC.length())).equals(NpyHeader.MAGIC));

        List<StoredArray> filled =
                all.stream().filter(array -> !array.shape().contains(0L)).toList();
        if (filled.size() <= 1) {
            return filled.isEmpty() ? all.get(0) : filled.get(0);
        }
        requireJoinable(filled);
        return new AppendedArrays(filled);
    }

    private static void requireJoinable(List<StoredArray> arrays) {
        StoredArray first = arrays.get(0);
        String holds = "it holds " + Wording.count(arrays.size(), "array") + " one after another, ";
        for (StoredArray array : arrays) {
            if (array.shape().isEmpty()
                    || !rowShape(array).equals(rowShape(first))
                    || array.isComplex() != first.isComplex()) {
                throw new DataException(holds + "which do not continue each other: " + first.shape() + " and "
                        + array.shape() + ADVICE);
            }
        }
        if (first.shape().size() == 1
                && arrays.stream().allMatch(array -> array.shape().equals(first.shape()))) {
            throw new DataException(holds + "and each may be a row, a column or a piece of one series" + ADVICE);
        }
    }

    private static List<Long> rowShape(RawArray array) {
        return array.shape().subList(1, array.shape().size());
    }

    public Warning warning() {
        return new Warning(
                "appended-arrays",
                "it holds " + Wording.count(arrays.size(), "array")
                        + " one after another, which were joined along their first axis");
    }

    @Override
    public String name() {
        return "";
    }

    @Override
    public List<Long> shape() {
        return shape;
    }

    @Override
    public boolean isColumnMajor() {
        return false;
    }

    @Override
    public boolean isComplex() {
        return arrays.get(0).isComplex();
    }

    @Override
    public double real(long index) {
        return value(index, false);
    }

    @Override
    public double imag(long index) {
        return value(index, true);
    }

    private double value(long index, boolean imaginary) {
        int found = Arrays.binarySearch(starts, index);
        int which = found >= 0 ? found : -found - 2;
        StoredArray array = arrays.get(which);
        long within = index - starts[which];
        long stored = array.isColumnMajor() ? columnMajorIndex(within, array.shape()) : within;
        return imaginary ? array.imag(stored) : array.real(stored);
    }

    private static long columnMajorIndex(long rowMajorIndex, List<Long> lengths) {
        long index = 0;
        long rest = rowMajorIndex;
        for (int axis = lengths.size() - 1; axis >= 0; axis--) {
            index = index * lengths.get(axis) + rest % lengths.get(axis);
            rest /= lengths.get(axis);
        }
        return index;
    }
}
