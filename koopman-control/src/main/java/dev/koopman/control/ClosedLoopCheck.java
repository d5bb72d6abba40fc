package dev.koopman.control;

import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Stepper;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries a regulator on its own model, lifting each state afresh as a real loop does. A gain that is linear in the
 * features is nonlinear in the state, so it can give the loop resting places and runaways that its eigenvalues do not show.
 */
final class ClosedLoopCheck {

    /** A loop that takes longer than this to settle is warned of as slow, and not tried. */
    private static final int STEPS = 1000;

    /** The runs of a larger model would take longer than its design. */
    private static final int MAX_FEATURES = 300;

    /** The share of the training range within which a run has arrived. */
    private static final double NEAR = 0.01;

    /** A run rests if its second half moves it by less than this share of its distance. */
    private static final double STILL = 1e-3;

    /** Beyond this a run has diverged, and its next input might overflow. */
    private static final double HUGE = 1e100;

    private final Lqr lqr;
    private final Plant plant;
    private final Cost cost;
    private final Matrix range;
    private final double[] rest;

    private ClosedLoopCheck(Lqr lqr, Plant plant, Cost cost, Matrix range) {
        this.lqr = lqr;
        this.plant = plant;
        this.cost = cost;
        this.range = range.rowRange(0, plant.states.size());
        rest = lqr.restState();
    }

    /** Returns a warning if a run from within the training range comes to rest away from the set point, or runs away. */
    static Optional<Warning> failure(Lqr lqr, Plant plant, Cost cost) {
        return plant.range
                .filter(range -> plant.size <= MAX_FEATURES)
                .flatMap(range -> new ClosedLoopCheck(lqr, plant, cost, range).firstFailure())
                .map(failure -> new Warning(
                        "closed-loop-fails",
                        "tried on the model, with each state lifted afresh, this gain " + failure
                                + ": use MPC, or a model with fewer observables"));
    }

    /** Starts halfway to the lowest and the highest corner of the range, and at those corners. */
    private Optional<String> firstFailure() {
        return Stream.of(0.5, 1.0)
                .flatMap(share -> Stream.of(towards(range.column(0), share), towards(range.column(1), share)))
                .flatMap(start -> failureFrom(start).stream())
                .findFirst();
    }

    private double[] towards(double[] corner, double share) {
        return IntStream.range(0, rest.length)
                .mapToDouble(i -> rest[i] + share * (corner[i] - rest[i]))
                .toArray();
    }

    private Optional<String> failureFrom(double[] start) {
        LqrController controller = lqr.controller();
        Stepper system = stepperAt(start);
        if (staysBounded(system, controller::step)) {
            double[] halfway = system.state().clone();
            if (staysBounded(system, controller::step)) {
                double away = distance(system.state(), rest);
                return away > NEAR * distance(range.column(1), range.column(0))
                                && distance(system.state(), halfway) < STILL * away
                        ? Optional.of("comes to rest at " + RestPoint.describe(plant.states, system.state())
                                + " and not at the set point")
                        : Optional.empty();
            }
        }
        // Relifting diverges by itself on many a model whose gain holds the real system.
        double[] held = lqr.restInput();
        return staysBounded(stepperAt(start), state -> held)
                ? Optional.of("runs away from " + RestPoint.describe(plant.states, start))
                : Optional.empty();
    }

    private Stepper stepperAt(double[] start) {
        return (plant.hasHiddenState() ? plant.model : plant.model.withRollout(Rollout.RELIFT))
                .stepper(plant.heldWindow(start, lqr.restInput()));
    }

    /** Takes half a run's steps. */
    private static boolean staysBounded(Stepper system, UnaryOperator<double[]> feedback) {
        for (int step = 0; step < STEPS / 2; step++) {
            if (!(Matrix.columnOf(system.lifted()).norm() < HUGE)) {
                return false;
            }
            system.step(feedback.apply(system.state()));
        }
        return true;
    }

    private double distance(double[] first, double[] second) {
        return cost.weighStates(Matrix.columnOf(first).minus(Matrix.columnOf(second)), plant.states)
                .norm();
    }
}
