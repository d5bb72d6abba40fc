package dev.koopman.observables;

/**
 * The elementary functions that dominate a lifting's cost, over the first {@code count} values of an array. The target
 * may be the source.
 */
final class ArrayMath {
    private ArrayMath() {}

    static void exp(double[] source, double[] target, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = Math.exp(source[i]);
        }
    }

    static void log(double[] source, double[] target, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = Math.log(source[i]);
        }
    }

    static void sin(double[] source, double[] target, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = Math.sin(source[i]);
        }
    }

    static void cos(double[] source, double[] target, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = Math.cos(source[i]);
        }
    }
}
