package dev.koopman.control;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Stepper;
import java.util.Arrays;

/**
 * Finds the state nearest to a target that one step of the model leaves unchanged under some input, by Gauss–Newton
 * steps. It searches over states and not over features, because most z with z = A z + B u are the lifting of no state.
 *
 * <p>The unknown v is free of units: a change of the state in shares of its range, and then the scaled inputs.
 */
final class RestPointSolver {

    /** Gauss–Newton converges within a few steps where it converges at all. */
    private static final int MAX_STEPS = 50;

    /** The step of a central difference, as a share of the range. */
    private static final double DIFFERENCE = 1e-4;

    /** Above the rounding error of a central difference, and of a converged step. */
    private static final double NEGLIGIBLE = 1e-9;

    private final LinearAlgebra algebra = LinearAlgebra.standard();
    private final Plant plant;
    private final Stepper stepper;
    private final Matrix origin;
    private final Matrix toState;
    private final Matrix fromState;
    private final Matrix toInput;

    /** The weighted distance from the target is |weighted · v + weightedOrigin|. */
    private final Matrix weighted;

    private final Matrix weightedOrigin;

    RestPointSolver(Plant plant, Cost cost, double[] target, double[] scale) {
        this.plant = plant;
        int inputs = plant.inputs.size();
        double[] idle = new double[inputs];
        stepper = plant.model.withRollout(Rollout.LIFTED).stepper(plant.heldWindow(target, idle));
        // A state with more channels than the model has features can only move within the read-out's span.
        boolean reduced = target.length > plant.size;
        Matrix basis = reduced
                ? algebra.qr(plant.readout.matrix().scaleRows(Vectors.reciprocals(scale)))
                        .q()
                : Matrix.identity(target.length);
        origin = Matrix.columnOf(reduced ? plant.read(Matrix.columnOf(stepper.lifted())) : target);
        toState = basis.scaleRows(scale);
        fromState = basis.scaleRows(Vectors.reciprocals(scale)).transpose();
        Matrix perCost = algebra.solve(cost.inputRoot(plant.inputs), Matrix.identity(inputs));
        // An input may reach the state only through its own past, so its effect is taken with the window held.
        double effect = 0;
        Matrix idleDrift = drift(origin.column(0), idle);
        for (int i = 0; i < inputs; i++) {
            effect = Math.hypot(
                    effect,
                    drift(origin.column(0), perCost.column(i)).minus(idleDrift).norm());
        }
        toInput = effect > 1e-13 ? perCost.times(1 / effect) : perCost;
        Matrix ofState = cost.weighStates(toState, plant.states);
        weighted = ofState.beside(Matrix.zeros(ofState.rows(), inputs));
        weightedOrigin = cost.weighStates(origin.minus(Matrix.columnOf(target)), plant.states);
    }

    /** Returns v at the rest point. Among equally near ones, it is the shortest. */
    Matrix run() {
        int unknowns = weighted.columns();
        Matrix v = Matrix.zeros(unknowns, 1);
        for (int step = 0; step < MAX_STEPS; step++) {
            Progress.checkInterrupt();
            Matrix jacobian = jacobian(v);
            if (!jacobian.isFinite()) {
                break;
            }
            // Rows of zeros make the factorisation give the whole null space.
            Matrix padding = Matrix.zeros(toInput.columns(), unknowns);
            Svd svd = algebra.svd(jacobian.above(padding));
            int rank = rank(svd, NEGLIGIBLE);
            Matrix free = svd.v().columnRange(rank, unknowns);
            Matrix next = v.minus(svd.truncate(rank).pseudoInverse().times(drift(v).above(padding.columnRange(0, 1))));
            next = next.minus(free.times(free.transpose().times(next)));
            Svd along = algebra.svd(weighted.times(free));
            next = next.minus(free.times(along.truncate(rank(along, NEGLIGIBLE * weighted.norm()))
                    .pseudoInverse()
                    .times(weighted.times(next).plus(weightedOrigin))));
            double moved = next.minus(v).norm();
            v = next;
            if (moved <= NEGLIGIBLE * (1 + v.norm())) {
                break;
            }
        }
        if (!(drift(v).norm() <= 100 * NEGLIGIBLE)) {
            throw new NumericalException("found no state near the set point at which an input holds the model still: "
                    + "choose another set point, or state an equilibrium with its input");
        }
        return v;
    }

    double[] state(Matrix v) {
        return origin.plus(toState.times(v.rowRange(0, toState.columns()))).column(0);
    }

    double[] input(Matrix v) {
        return toInput.times(v.rowRange(toState.columns(), v.rows())).column(0);
    }

    private Matrix drift(Matrix v) {
        return drift(state(v), input(v));
    }

    /** Returns how far one step moves the state. */
    private Matrix drift(double[] state, double[] input) {
        stepper.reset(plant.heldWindow(state, input));
        Matrix before = Matrix.columnOf(stepper.lifted());
        stepper.step(input);
        return fromState.times(
                plant.readout.times(Matrix.columnOf(stepper.lifted()).minus(before)));
    }

    private Matrix jacobian(Matrix v) {
        double[][] columns = new double[v.rows()][];
        Arrays.setAll(columns, j -> {
            Matrix nudge = Matrix.of(v.rows(), 1, (i, unused) -> i == j ? DIFFERENCE : 0);
            return drift(v.plus(nudge))
                    .minus(drift(v.minus(nudge)))
                    .times(0.5 / DIFFERENCE)
                    .column(0);
        });
        return Matrix.of(columns).transpose();
    }

    private static int rank(Svd svd, double least) {
        return (int) Arrays.stream(svd.values()).filter(value -> value > least).count();
    }
}
