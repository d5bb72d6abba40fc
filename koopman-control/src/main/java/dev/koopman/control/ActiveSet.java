package dev.koopman.control;

/**
 * The dual active-set method of Goldfarb and Idnani (1983) for min ½ uᵀ H u + gᵀ u with lower ≤ M u ≤ upper. It works
 * on the multipliers λ alone: the rows' values are y = y₀ − G λ, where y₀ are those of the unconstrained minimum and
 * G = M H⁻¹ Mᵀ. Adding 1 / ρ to a row's diagonal entry of G makes its bounds soft, at the cost ½ ρ excess².
 *
 * <p>It allocates nothing after it is made, and belongs to one thread.
 */
final class ActiveSet {
    /** A bound counts as met within this share of the terms that make up the row's value. */
    private static final double FEASIBLE = 1e-11;

    /** A row depends on the active ones if no more than this share of its diagonal entry is left. */
    private static final double DEPENDENT = 1e-13;

    final double[] unconstrained;
    final double[] lower;
    final double[] upper;

    /** For each row: +1 at its upper bound, −1 at its lower one, else 0. A solve starts from it, and leaves its own. */
    final int[] side;

    private final int[] active;
    private final double[] multipliers;

    /** The rows of the Cholesky factor L of G on the active rows. */
    private final double[][] factor;

    private final double[] direction;
    private final double[] values;
    private final double[] magnitudes;
    private double[][] gram = {};
    private int count;
    private int iterations;

    ActiveSet(int rows) {
        unconstrained = new double[rows];
        lower = new double[rows];
        upper = new double[rows];
        side = new int[rows];
        active = new int[rows];
        multipliers = new double[rows];
        factor = new double[rows][rows];
        direction = new double[rows];
        values = new double[rows];
        magnitudes = new double[rows];
    }

    /** Returns whether the optimum was reached. Each iteration adds a row to the active ones, or drops one. */
    boolean solve(double[][] gramMatrix, int maxIterations) {
        gram = gramMatrix;
        iterations = 0;
        warmStart();
        for (int row = mostViolated(); row >= 0; row = mostViolated()) {
            if (!enforce(row, maxIterations)) {
                return false;
            }
        }
        return true;
    }

    int iterations() {
        return iterations;
    }

    /** Turns the unconstrained minimum into the solution, given the columns of H⁻¹ Mᵀ. */
    void constrain(double[][] responses, double[] solution) {
        for (int k = 0; k < count; k++) {
            Vectors.addMultiple(-multipliers[k], responses[active[k]], solution);
        }
    }

    /** Holds the guessed rows at their bounds, and lets go of those that pull the wrong way. */
    private void warmStart() {
        count = 0;
        for (int row = 0; row < side.length; row++) {
            double pivot = side[row] != 0 && Double.isFinite(bound(row, side[row])) ? pivot(row) : 0;
            if (pivot > 0) {
                append(row, pivot, 0);
            } else {
                side[row] = 0;
            }
        }
        int before;
        do {
            for (int k = 0; k < count; k++) {
                multipliers[k] = unconstrained[active[k]] - bound(active[k], side[active[k]]);
            }
            Vectors.solveLower(factor, count, multipliers);
            Vectors.solveLowerTransposed(factor, count, multipliers);
            before = count;
            for (int k = count - 1; k >= 0; k--) {
                if (multipliers[k] * side[active[k]] < 0) {
                    drop(k);
                }
            }
        } while (count < before);
    }

    /** Returns the row that is furthest beyond a bound in the metric of H, or −1. */
    private int mostViolated() {
        for (int row = 0; row < values.length; row++) {
            values[row] = unconstrained[row];
            magnitudes[row] = Math.abs(unconstrained[row]);
        }
        for (int k = 0; k < count; k++) {
            double[] column = gram[active[k]];
            double multiplier = multipliers[k];
            for (int row = 0; row < values.length; row++) {
                double term = multiplier * column[row];
                values[row] -= term;
                magnitudes[row] += Math.abs(term);
            }
        }
        int worst = -1;
        double furthest = 0;
        for (int row = 0; row < values.length; row++) {
            double excess = Math.max(values[row] - upper[row], lower[row] - values[row]);
            if (side[row] == 0 && excess > FEASIBLE * magnitudes[row]) {
                double distance = excess / Math.sqrt(gram[row][row]);
                if (distance > furthest) {
                    furthest = distance;
                    worst = row;
                }
            }
        }
        return worst;
    }

    /** Raises a row's multiplier until it meets its bound, and drops each active row whose own reaches zero. */
    private boolean enforce(int row, int maxIterations) {
        int sign = values[row] > upper[row] ? 1 : -1;
        double excess = Math.abs(values[row] - bound(row, sign));
        double multiplier = 0;
        while (iterations < maxIterations) {
            iterations++;
            double pivot = pivot(row);
            System.arraycopy(factor[count], 0, direction, 0, count);
            Vectors.solveLowerTransposed(factor, count, direction);
            double step = pivot > 0 ? excess / pivot : Double.POSITIVE_INFINITY;
            int blocking = -1;
            for (int k = 0; k < count; k++) {
                double fall = sign * side[active[k]] * direction[k];
                if (fall > 0 && Math.abs(multipliers[k]) < step * fall) {
                    step = Math.abs(multipliers[k]) / fall;
                    blocking = k;
                }
            }
            if (!Double.isFinite(step)) {
                return false;
            }
            for (int k = 0; k < count; k++) {
                multipliers[k] -= sign * step * direction[k];
            }
            multiplier += sign * step;
            excess -= step * pivot;
            if (blocking < 0) {
                side[row] = sign;
                append(row, pivot, multiplier);
                return true;
            }
            drop(blocking);
        }
        return false;
    }

    private double bound(int row, int sign) {
        return sign > 0 ? upper[row] : lower[row];
    }

    /** Writes the next row of L, and returns the square of its diagonal entry: 0 for a dependent row. */
    private double pivot(int row) {
        double[] next = factor[count];
        for (int k = 0; k < count; k++) {
            next[k] = gram[row][active[k]];
        }
        Vectors.solveLower(factor, count, next);
        double pivot = gram[row][row] - Vectors.dot(next, next, count);
        return pivot > DEPENDENT * gram[row][row] ? pivot : 0;
    }

    private void append(int row, double pivot, double multiplier) {
        factor[count][count] = Math.sqrt(pivot);
        active[count] = row;
        multipliers[count++] = multiplier;
    }

    /** Takes a row out of L, and makes L triangular again by Givens rotations. */
    private void drop(int index) {
        side[active[index]] = 0;
        double[] spare = factor[index];
        count--;
        System.arraycopy(factor, index + 1, factor, index, count - index);
        System.arraycopy(active, index + 1, active, index, count - index);
        System.arraycopy(multipliers, index + 1, multipliers, index, count - index);
        factor[count] = spare;
        for (int j = index; j < count; j++) {
            double length = Math.sqrt(factor[j][j] * factor[j][j] + factor[j][j + 1] * factor[j][j + 1]);
            double cosine = factor[j][j] / length;
            double sine = factor[j][j + 1] / length;
            for (int i = j; i < count; i++) {
                double left = factor[i][j];
                factor[i][j] = cosine * left + sine * factor[i][j + 1];
                factor[i][j + 1] = cosine * factor[i][j + 1] - sine * left;
            }
        }
    }
}
