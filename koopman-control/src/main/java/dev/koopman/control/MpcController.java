package dev.koopman.control;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Evaluator;
import java.util.Arrays;

/**
 * Runs an {@link Mpc} in one loop. It remembers the rows that delays need, the last input, and the bounds that were
 * active, from which the next solve starts. It belongs to one thread.
 */
public final class MpcController {
    private static final double[][] SET_POINT = {};

    private final Horizon horizon;
    private final MeasuredWindow history;
    private final int maxIterations;
    private final ActiveSet solver;
    private final Evaluator lifting;
    private final double[][] toOutputs;
    private final int inputs;
    private final double[] gradient;
    private final double[] freeStates;
    private CondensedProblem problem;

    MpcController(Horizon horizon, MeasuredWindow history, int maxIterations) {
        this.horizon = horizon;
        this.history = history;
        this.maxIterations = maxIterations;
        problem = new CondensedProblem(horizon, Plant.inputMatrix(horizon.law, horizon.rest.lifted));
        solver = new ActiveSet(horizon.steps * horizon.width);
        lifting = horizon.plant.model.lifting().evaluator();
        toOutputs = horizon.toOutputs.toArray();
        inputs = horizon.plant.inputs.size();
        gradient = new double[horizon.steps * inputs];
        freeStates = new double[horizon.steps * horizon.bounded.length];
        setBounds();
    }

    /**
     * Takes the measurement of each time step, and plans towards the set point.
     *
     * @throws DataException if a value is missing; the controller is then unchanged
     * @throws NumericalException if the state is so far out that the features or the plan overflow
     */
    public Plan step(double... state) {
        return plan(state, SET_POINT);
    }

    /**
     * Takes the measurement of each time step, and plans to follow a reference. Inputs are still weighed around u*.
     *
     * @param reference {@code reference[k][channel]} is wanted k + 1 steps from now. Its last row is held to the end of
     *     the horizon, and rows beyond that are not read
     */
    public Plan step(double[] state, double[][] reference) {
        if (reference.length == 0) {
            throw new DataException("the reference has no rows");
        }
        for (int row = 0; row < Math.min(reference.length, horizon.steps); row++) {
            Vectors.require(reference[row], horizon.plant.states, "a row of the reference");
        }
        return plan(state, reference);
    }

    /**
     * Records the input that really acted since the last measurement, where it was not the plan's. Before the first
     * step, it sets the input from which the rate is counted.
     */
    public void applied(double... actual) {
        history.applied(actual);
    }

    private Plan plan(double[] state, double[][] reference) {
        double[] deviation = history.observe(state);
        if (horizon.plant.isBilinear()) {
            problem = new CondensedProblem(horizon, Plant.inputMatrix(horizon.law, history.lifted()));
        }
        Arrays.fill(gradient, 0);
        Vectors.addProduct(1, problem.gradientByFeatures, deviation, gradient);
        if (reference.length > 0) {
            follow(reference);
        }
        double[] planned = new double[gradient.length];
        Vectors.addProduct(-1, problem.inverse, gradient, planned);
        boolean feasible = boundFirstStep();
        evaluateRows(deviation, planned);
        // What was active a step ahead is likely to be active now. The last step keeps its own guess.
        System.arraycopy(solver.side, horizon.width, solver.side, 0, solver.side.length - horizon.width);
        boolean optimal = solver.solve(problem.gram, maxIterations);
        solver.constrain(problem.responses, planned);
        finish(planned);
        System.arraycopy(planned, 0, history.lastInput, 0, inputs);
        Plan.Status solved = optimal ? Plan.Status.OPTIMAL : Plan.Status.ITERATION_LIMIT;
        return new Plan(
                horizon,
                problem.b,
                deviation.clone(),
                planned,
                feasible ? solved : Plan.Status.INFEASIBLE,
                solver.iterations());
    }

    /** Adds a reference's part of the gradient. */
    private void follow(double[][] reference) {
        RestPoint rest = horizon.rest;
        int last = Math.min(reference.length, horizon.steps) - 1;
        double[] offset = new double[rest.state.length];
        for (int step = 0; step < horizon.weighedSteps; step++) {
            System.arraycopy(reference[Math.min(step, last)], 0, offset, 0, offset.length);
            Vectors.addMultiple(-1, rest.state, offset);
            for (int k = 0; k < toOutputs.length; k++) {
                Vectors.addMultiple(
                        Vectors.dot(toOutputs[k], offset, offset.length),
                        problem.gradientByReference[step * toOutputs.length + k],
                        gradient);
            }
        }
        if (horizon.terminal.isPresent()) {
            double[] target = new double[rest.lifted.length];
            lifting.lift(horizon.plant.heldWindow(reference[last], rest.input), target);
            Vectors.addMultiple(-1, rest.lifted, target);
            Vectors.addProduct(1, problem.gradientByTarget, target, gradient);
        }
    }

    /** Sets the bounds that never change. The first step's rates are left to {@link #boundFirstStep()}. */
    private void setBounds() {
        Constraints limits = horizon.limits;
        Bounds none = Bounds.none(horizon.plant.inputs);
        int row = 0;
        for (int step = 0; step < horizon.steps; step++) {
            for (int i = 0; i < inputs; i++) {
                bound(row++, limits.inputs(), i, horizon.rest.input[i]);
            }
            for (int i : horizon.rated) {
                bound(row++, step == 0 ? none : limits.rates(), i, 0);
            }
            for (int i : horizon.bounded) {
                bound(row++, limits.states(), i, horizon.rest.state[i]);
            }
        }
    }

    private void bound(int row, Bounds bounds, int channel, double origin) {
        solver.lower[row] = bounds.lower[channel] - origin;
        solver.upper[row] = bounds.upper[channel] - origin;
    }

    /** Narrows the first input to what its rate allows. If that leaves a value, holding it is a feasible plan. */
    private boolean boundFirstStep() {
        boolean feasible = true;
        for (int i : horizon.rated) {
            double previous = history.lastInput[i];
            feasible &= horizon.limits.canFollow(i, previous);
            solver.lower[i] = horizon.limits.nearest(i, previous, Double.NEGATIVE_INFINITY) - horizon.rest.input[i];
            solver.upper[i] = horizon.limits.nearest(i, previous, Double.POSITIVE_INFINITY) - horizon.rest.input[i];
        }
        return feasible;
    }

    /** Gives the solver the constraint rows' values under the unconstrained plan. */
    private void evaluateRows(double[] deviation, double[] planned) {
        int bounded = horizon.bounded.length;
        Arrays.fill(freeStates, 0);
        Vectors.addProduct(1, problem.statesByFeatures, deviation, freeStates);
        Arrays.fill(solver.unconstrained, 0);
        for (int step = 0; step < horizon.steps; step++) {
            System.arraycopy(
                    freeStates, step * bounded, solver.unconstrained, (step + 1) * horizon.width - bounded, bounded);
        }
        Vectors.addProduct(1, problem.rowsByInputs, planned, solver.unconstrained);
    }

    /** Adds u*, and moves each input within its limits, which rounding or an unfinished solve may have left. */
    private void finish(double[] planned) {
        for (int k = 0; k < planned.length; k++) {
            int i = k % inputs;
            if (!Double.isFinite(planned[k])) {
                throw new NumericalException("the plan for " + horizon.plant.inputs.get(i) + " is "
                        + Wording.number(planned[k]) + ": the state or the reference is too large for the model");
            }
            double previous = k < inputs ? history.lastInput[i] : planned[k - inputs];
            planned[k] = horizon.limits.nearest(i, previous, planned[k] + horizon.rest.input[i]);
        }
    }
}
