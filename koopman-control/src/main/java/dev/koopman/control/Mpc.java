package dev.koopman.control;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.List;

/**
 * Model-predictive control: at each step, the inputs u₀ … u_{N−1} that minimise the {@link Cost} of themselves and of
 * the predicted states x₁ … x_N, within bounds. The first is applied. This is the design, which is immutable; a
 * {@link #controller()} runs it.
 *
 * <pre>{@code
 * MpcController controller = Mpc.of(model, Cost.of(1, 0.01), 50).withInputBounds(-1, 1).controller();
 * double[] input = controller.step(measured).input();
 * }</pre>
 *
 * <p>A continuous model is discretised at its time step, and a bilinear one is linearised about each measured state.
 * After Korda and Mezić, "Linear predictors for nonlinear dynamical systems: Koopman operator meets model predictive
 * control", Automatica 93 (2018).
 *
 * <p>Bounds are in the order of the model's channels. A single value stands for every channel, and an end may be
 * infinite.
 */
public final class Mpc {

    /** Twice the rows of the largest problem, so that only a solver that cycles reaches it. */
    private static final int DEFAULT_ITERATION_LIMIT = 10_000;

    private final Plant plant;
    private final Cost cost;
    private final RestPoint rest;
    private final int steps;
    private final Constraints limits;
    private final boolean riccati;
    private final int iterationLimit;

    private Mpc(
            Plant plant,
            Cost cost,
            RestPoint rest,
            int steps,
            Constraints limits,
            boolean riccati,
            int iterationLimit) {
        this.plant = plant;
        this.cost = cost;
        this.rest = rest;
        this.steps = steps;
        this.limits = limits;
        this.riccati = riccati;
        this.iterationLimit = iterationLimit;
    }

    /**
     * Returns the design without bounds or a terminal cost.
     *
     * @param horizon N, in time steps of the model
     * @throws SpecException if the model has no input, a nonlinear read-out, a derived input or complex data
     * @throws DataException if the set point does not fit it
     * @throws NumericalException if it cannot rest near the set point
     */
    public static Mpc of(KoopmanModel model, Cost cost, int horizon) {
        if (horizon < 1) {
            throw new SpecException("the horizon must be at least 1 step, not " + horizon);
        }
        Plant plant = Plant.driven(model, "MPC");
        return new Mpc(
                plant,
                cost,
                RestPoint.of(plant, cost),
                horizon,
                Constraints.none(plant),
                false,
                DEFAULT_ITERATION_LIMIT);
    }

    /** Returns this design with every input in [lower, upper]. */
    public Mpc withInputBounds(double lower, double upper) {
        return withInputBounds(new double[] {lower}, new double[] {upper});
    }

    /** Returns this design with bounds on each input, which no plan ever breaks. */
    public Mpc withInputBounds(double[] lower, double[] upper) {
        Bounds inputs = new Bounds(lower, upper, plant.inputs, "the inputs");
        return with(new Constraints(inputs, limits.rates(), limits.states(), limits.penalties()));
    }

    /** Returns this design with every input's change in one step in [lower, upper]. */
    public Mpc withRateBounds(double lower, double upper) {
        return withRateBounds(new double[] {lower}, new double[] {upper});
    }

    /** Returns this design with bounds, lower ≤ 0 ≤ upper, on each input's change in one step (not in a unit of time). */
    public Mpc withRateBounds(double[] lower, double[] upper) {
        Bounds rates = new Bounds(lower, upper, plant.inputs, "the inputs' rates");
        return with(new Constraints(limits.inputs(), rates, limits.states(), limits.penalties()));
    }

    /**
     * Returns this design with soft bounds on the predicted states: each step beyond one costs penalty · excess².
     *
     * @param penalty in the units of Q. The excess falls in proportion as it rises
     */
    public Mpc withStateBounds(double[] lower, double[] upper, double penalty) {
        return withStateBounds(lower, upper, new double[] {penalty});
    }

    /** Returns this design with soft bounds on the predicted states, and a penalty for each channel. */
    public Mpc withStateBounds(double[] lower, double[] upper, double[] penalties) {
        Bounds states = new Bounds(lower, upper, plant.states, "the state");
        return with(new Constraints(
                limits.inputs(), limits.rates(), states, Vectors.spread(penalties, plant.states, "the penalty")));
    }

    /**
     * Returns this design with the last state's cost replaced by that of the {@link Lqr} from there on. Where no bound
     * is active, the input for a linear model is then the regulator's, at any horizon.
     */
    public Mpc withRiccatiTerminalCost() {
        return new Mpc(plant, cost, rest, steps, limits, true, iterationLimit);
    }

    /** Returns this design with the most {@linkplain Plan#iterations() iterations} of a step. The default is 10,000. */
    public Mpc withIterations(int limit) {
        if (limit < 1) {
            throw new SpecException("the iteration limit must be at least 1, not " + limit);
        }
        return new Mpc(plant, cost, rest, steps, limits, riccati, limit);
    }

    /** Returns x*, the state that is held, with a value for each state channel. */
    public double[] restState() {
        return rest.state.clone();
    }

    /** Returns u*, the input that holds it, with a value for each input channel. */
    public double[] restInput() {
        return rest.input.clone();
    }

    /** Returns what the user should know about the set point. */
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(rest.warnings);
        for (int i = 0; i < rest.input.length; i++) {
            double allowed = limits.inputs().clamp(i, rest.input[i]);
            if (Math.abs(allowed - rest.input[i]) > 1e-9 * Math.abs(allowed)) {
                warnings.add(new Warning(
                        "set-point-out-of-reach",
                        "holding the set point takes " + plant.inputs.get(i) + " = " + Wording.number(rest.input[i])
                                + ", which is beyond its bound of " + Wording.number(allowed)));
            }
        }
        return List.copyOf(warnings);
    }

    /**
     * Condenses the problem, and returns a controller for one loop. It starts as if the system had stayed at its first
     * measurement under u*, or the nearest input within the bounds.
     *
     * @throws NumericalException if the model grows too fast for the horizon, or has no Riccati terminal cost
     */
    public MpcController controller() {
        MeasuredWindow history = new MeasuredWindow(plant, rest);
        for (int i = 0; i < rest.input.length; i++) {
            history.lastInput[i] = limits.inputs().clamp(i, rest.input[i]);
        }
        return controller(history);
    }

    /** Returns a controller whose first measurement comes one step after the last of these rows, under its input. */
    public MpcController controller(Trajectory past) {
        return controller(new MeasuredWindow(plant, rest, past));
    }

    private MpcController controller(MeasuredWindow history) {
        return new MpcController(new Horizon(plant, cost, rest, limits, steps, riccati), history, iterationLimit);
    }

    private Mpc with(Constraints others) {
        return new Mpc(plant, cost, rest, steps, others, riccati, iterationLimit);
    }
}
