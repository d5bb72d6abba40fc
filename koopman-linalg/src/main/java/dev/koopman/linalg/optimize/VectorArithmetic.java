package dev.koopman.linalg.optimize;

/** The arithmetic of a search. */
final class VectorArithmetic {
    private VectorArithmetic() {}

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds factor × b to a, and returns a. */
    static double[] add(double[] a, double factor, double[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] += factor * b[i];
        }
        return a;
    }
}
