package dev.koopman.observables;

import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Operation;
import java.util.Arrays;

/** A function f(s) of one measure s between the state and a point: their squared distance, or their inner product. */
sealed interface Curve {
    /** Writes f of the first {@code count} measures to another array. */
    void apply(double[] measures, double[] values, int count, ArrayMath math);

    /** Returns df/ds. A profile of the squared distance is asked only where that is above zero. */
    double slope(double s);

    /** Returns f of each measure. */
    Formula formula(Formula s);

    /** exp(−rate · s). */
    record Gaussian(double rate) implements Curve {
        @Override
        public void apply(double[] measures, double[] values, int count, ArrayMath math) {
            for (int i = 0; i < count; i++) {
                values[i] = -rate * measures[i];
            }
            math.exp(values, count);
        }

        @Override
        public Formula formula(Formula s) {
            return s.times(-rate).apply(Operation.EXP);
        }

        @Override
        public double slope(double s) {
            return -rate * Math.exp(-rate * s);
        }
    }

    /** 1 / (1 + rate · s), or its square root. */
    record Inverse(double rate, boolean root) implements Curve {
        @Override
        public void apply(double[] measures, double[] values, int count, ArrayMath math) {
            for (int i = 0; i < count; i++) {
                values[i] = 1 / (1 + rate * measures[i]);
            }
            if (root) {
                for (int i = 0; i < count; i++) {
                    values[i] = Math.sqrt(values[i]);
                }
            }
        }

        @Override
        public Formula formula(Formula s) {
            return s.times(rate).plus(1).apply(Operation.POW, root ? -0.5 : -1);
        }

        @Override
        public double slope(double s) {
            double inverse = 1 / (1 + rate * s);
            return -rate * inverse * (root ? Math.sqrt(inverse) / 2 : inverse);
        }
    }

    /** With r = √s: r^power, times log r for an even power. */
    record Polyharmonic(int power) implements Curve {
        @Override
        public void apply(double[] measures, double[] values, int count, ArrayMath math) {
            if (power % 2 == 0) {
                // The small term keeps the logarithm finite at a centre, and adding 0 turns the −0 there into 0.
                for (int i = 0; i < count; i++) {
                    values[i] = measures[i] + Double.MIN_NORMAL;
                }
                math.log(values, count);
                for (int i = 0; i < count; i++) {
                    values[i] = 0.5 * measures[i] * values[i] + 0.0;
                }
            } else {
                for (int i = 0; i < count; i++) {
                    values[i] = Math.sqrt(measures[i]);
                }
            }
            for (int reached = 2; reached < power; reached += 2) {
                for (int i = 0; i < count; i++) {
                    values[i] *= measures[i];
                }
            }
        }

        @Override
        public Formula formula(Formula s) {
            Formula raised = s.apply(Operation.POW, power / 2.0);
            return power % 2 == 0
                    ? raised.times(s.plus(Double.MIN_NORMAL).apply(Operation.LOG))
                            .times(0.5)
                    : raised;
        }

        @Override
        public double slope(double s) {
            double half = power / 2.0;
            return Math.pow(s, half - 1) * (power % 2 == 0 ? (half * Math.log(s) + 1) / 2 : half);
        }
    }

    /** With t = √(2 ν rate · s) and ν = order + ½: exp(−t) times 1, 1 + t or 1 + t + t²/3. */
    record Matern(double rate, int order) implements Curve {
        @Override
        public void apply(double[] measures, double[] values, int count, ArrayMath math) {
            for (int i = 0; i < count; i++) {
                values[i] = -argument(measures[i]);
            }
            math.exp(values, count);
            if (order > 0) {
                double quadratic = order == 2 ? 1.0 / 3 : 0;
                for (int i = 0; i < count; i++) {
                    double t = argument(measures[i]);
                    values[i] *= 1 + t * (1 + quadratic * t);
                }
            }
        }

        @Override
        public Formula formula(Formula s) {
            Formula t = s.times((2 * order + 1) * rate).apply(Operation.SQRT);
            Formula decay = t.apply(Operation.NEGATE).apply(Operation.EXP);
            return order == 0
                    ? decay
                    : decay.times((order == 1 ? t : t.times(t.times(1.0 / 3).plus(1))).plus(1));
        }

        @Override
        public double slope(double s) {
            double t = argument(s);
            double factor = order == 0 ? 1 / t : order == 1 ? 1 : (1 + t) / 3;
            return -(order + 0.5) * rate * factor * Math.exp(-t);
        }

        private double argument(double s) {
            return Math.sqrt((2 * order + 1) * rate * s);
        }
    }

    /** (offset + rate · s)^degree. */
    record Power(double rate, double offset, int degree) implements Curve {
        @Override
        public void apply(double[] measures, double[] values, int count, ArrayMath math) {
            Arrays.fill(values, 0, count, 1);
            for (int reached = 0; reached < degree; reached++) {
                for (int i = 0; i < count; i++) {
                    values[i] *= offset + rate * measures[i];
                }
            }
        }

        @Override
        public Formula formula(Formula s) {
            return s.times(rate).plus(offset).apply(Operation.POW, degree);
        }

        @Override
        public double slope(double s) {
            return degree * rate * Math.pow(offset + rate * s, degree - 1);
        }
    }
}
