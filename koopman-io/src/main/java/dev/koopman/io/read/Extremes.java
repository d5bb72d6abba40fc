package dev.koopman.io.read;

import dev.koopman.io.text.NumberText;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** A column's two lowest and two highest values, to find a code for no value: a repeated one far from all others. */
final class Extremes {
    /** A value is far if its distance from the others is so many times their range. */
    private static final double FAR = 3;

    /** A value such as 999 or −99.9 is a code so often that this share of their range is enough. */
    private static final double FAR_FOR_NINES = 0.5;

    /** Among fewer rows, the first may be far out because the system decays. */
    private static final int MIN_ROWS = 50;

    private static final Pattern NINES = Pattern.compile("-?99+(\\.9+)?|-?9\\.9+[eE]\\+?\\d+");

    private final End high = new End();
    private final End low = new End();
    private double firstValue = Double.NaN;
    private long rows;

    /** The largest value, how often it comes, and the next largest. */
    private static final class End {
        double first = Double.NEGATIVE_INFINITY;
        double second = Double.NEGATIVE_INFINITY;
        long count;

        void add(double value) {
            if (value > first) {
                second = first;
                first = value;
                count = 1;
            } else if (value == first) {
                count++;
            } else if (value > second) {
                second = value;
            }
        }
    }

    void add(double[] values, int length) {
        firstValue = rows == 0 && length > 0 ? values[0] : firstValue;
        rows += length;
        for (int k = 0; k < length; k++) {
            if (values[k] > high.second) {
                high.add(values[k]);
            }
            if (-values[k] > low.second) {
                low.add(-values[k]);
            }
        }
    }

    /** Returns whether the first value of a long column comes once, far from all the others, as a number that names it does. */
    boolean startsFarOut() {
        return rows >= MIN_ROWS && (standsAlone(high, low, firstValue) || standsAlone(low, high, -firstValue));
    }

    private static boolean standsAlone(End end, End other, double value) {
        return end.count == 1 && end.first == value && end.first - end.second > FAR * (end.second + other.first);
    }

    /** Returns the values that look like codes. An input may well jump between levels, so there only nines do. */
    DoubleStream codes(boolean isInput) {
        return DoubleStream.concat(
                        isCode(high, low, isInput) ? DoubleStream.of(high.first) : DoubleStream.empty(),
                        isCode(low, high, isInput) ? DoubleStream.of(-low.first) : DoubleStream.empty())
                .distinct();
    }

    private static boolean isCode(End end, End other, boolean isInput) {
        if (end.count < 2) {
            return false;
        }
        boolean nines = NINES.matcher(NumberText.format(Math.abs(end.first))).matches();
        // The others are measured without the far end too, where a second code may lie.
        double range = end.second + other.second;
        double distance = end.first - end.second;
        return nines ? !(distance <= FAR_FOR_NINES * range) : !isInput && range > 0 && distance > FAR * range;
    }
}
