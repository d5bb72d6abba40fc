package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawArray;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** What a file says of any of its arrays, where its format can say it. */
public final class ArrayFacts {
    /** The names that make a vector the times, in order of preference. */
    public static final List<String> TIME_NAMES = List.of("timestamp", "datetime", "time", "date", "t", "year");

    /** Each column of a table takes some hundred bytes of heap for its name and its role. A field has no such limit. */
    public static final int MAX_TABLE_COLUMNS = 1_000_000;

    private ArrayFacts() {}

    public static String describe(RawArray array) {
        if (array instanceof UnreadableArray unreadable) {
            return array.name() + ", which " + unreadable.reason();
        }
        String shape = array.shape().stream().map(String::valueOf).collect(Collectors.joining(" × "));
        return (array.name().isEmpty() ? "the array" : array.name()) + " (" + (shape.isEmpty() ? "1" : shape)
                + (array instanceof RecordArray ? " records)" : ")");
    }

    /** Returns whether an array has one axis, or is a single column or row. */
    public static boolean isVector(RawArray array) {
        List<Long> shape = array.shape();
        return !(array instanceof RecordArray) && (shape.size() == 1 || (shape.size() == 2 && shape.contains(1L)));
    }

    public static double size(RawArray array) {
        return array.shape().stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
    }

    /** Returns the groups or structs around an array, with a slash after each. */
    public static String group(RawArray array) {
        return array.name().substring(0, array.name().lastIndexOf('/') + 1);
    }

    public static String shortName(RawArray array) {
        return array.name().substring(group(array).length());
    }

    /** Returns the name of each axis, which is empty where it has none. */
    public static List<String> dimensions(RawArray array) {
        return array instanceof StoredArray stored
                ? stored.dimensions()
                : Collections.nCopies(array.shape().size(), "");
    }

    public static Attributes attributes(RawArray array) {
        return array instanceof StoredArray stored ? stored.attributes() : Attributes.NONE;
    }

    /** Returns how far apart in storage the neighbours along each axis lie. */
    public static long[] strides(RawArray array) {
        long[] strides = new long[array.shape().size()];
        long stride = 1;
        for (int k = 0; k < strides.length; k++) {
            int axis = array.isColumnMajor() ? k : strides.length - 1 - k;
            strides[axis] = stride;
            stride *= array.shape().get(axis);
        }
        return strides;
    }

    /** Returns whether a real vector rises throughout, apart from its missing values. */
    public static boolean rises(RawArray array) {
        if (!isVector(array) || array.isComplex()) {
            return false;
        }
        long length = (long) size(array);
        double last = Double.NaN;
        long rises = 0;
        for (long index = 0; index < length; index++) {
            double value = array.real(index);
            if (value <= last) {
                return false;
            }
            rises += value > last ? 1 : 0;
            last = Double.isNaN(value) ? last : value;
        }
        return rises > 0;
    }

    /** Finds the array that an option names, by its path or else by its last name in any case. */
    public static RawArray find(List<RawArray> arrays, String flag, String name) {
        String path = name.replaceFirst("^/", "");
        List<RawArray> found = arrays.stream()
                .filter(array -> array.name().equals(path)
                        || array.name().replace('/', '.').equals(path))
                .toList();
        if (found.isEmpty()) {
            found = arrays.stream()
                    .filter(array -> shortName(array).equalsIgnoreCase(path))
                    .toList();
        }
        if (found.size() != 1) {
            throw new DataException(flag + " \"" + name + "\" names " + (found.isEmpty() ? "none" : "several")
                    + " of its arrays of numbers: " + listed(arrays));
        }
        return found.get(0);
    }

    public static String listed(List<RawArray> arrays) {
        return Wording.list(arrays.stream().map(ArrayFacts::describe).toList());
    }
}
