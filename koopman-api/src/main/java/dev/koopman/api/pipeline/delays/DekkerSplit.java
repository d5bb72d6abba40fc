package dev.koopman.api.pipeline.delays;

/** Doubles, each also split into two halves of 26 bits whose products are exact (Dekker, 1971). */
final class DekkerSplit {
    final double[] whole;
    final double[] upper;
    final double[] lower;

    DekkerSplit(int length) {
        whole = new double[length];
        upper = new double[length];
        lower = new double[length];
    }

    static double upperHalf(double value) {
        double magnified = value * (0x1p27 + 1);
        return magnified - (magnified - value);
    }

    /** Takes the first values of an array. */
    void split(double[] values, int count) {
        System.arraycopy(values, 0, whole, 0, count);
        for (int i = 0; i < count; i++) {
            upper[i] = upperHalf(whole[i]);
            lower[i] = whole[i] - upper[i];
        }
    }

    /** Takes some values of another. The JIT compiler vectorises only loops whose arrays share their index. */
    void copy(DekkerSplit source, int from, int count) {
        System.arraycopy(source.whole, from, whole, 0, count);
        System.arraycopy(source.upper, from, upper, 0, count);
        System.arraycopy(source.lower, from, lower, 0, count);
    }
}
