package dev.koopman.control;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The linear-quadratic regulator u = u* − K (Φ(x) − z*), which minimises the sum of a {@link Cost} over all future
 * steps. It is linear in the features, and so nonlinear in the state. Immutable, and safe to share between threads.
 *
 * <p>A continuous model is discretised at its time step, and a bilinear one is linearised about the set point. Of a
 * latent model it takes the linear part. With feedthrough, the input that it gives is that of the next row. After
 * Brunton, Brunton, Proctor and Kutz, "Koopman invariant subspaces and finite linear representations of nonlinear
 * dynamical systems for control", PLoS ONE 11 (2016).
 */
public final class Lqr {
    /** The modulus of a mode that takes 1,000 steps to fall by a factor of e. */
    private static final double SLOW = 0.999;

    private final Plant plant;
    private final RestPoint rest;
    private final LqrSolution regulator;
    private final Matrix closedLoop;
    private final Cost cost;

    private Lqr(Plant plant, Cost cost) {
        this.plant = plant;
        rest = new RestPoint(plant, cost);
        Dynamics law = plant.around(rest.input);
        Matrix b = Plant.inputMatrix(law, rest.lifted);
        Matrix stateRoot = Symmetric.compress(cost.weighStates(plant.readout.matrix(), plant.states));
        regulator = LqrSolution.of(law.a(), b, stateRoot, cost.inputRoot(plant.inputs), cost.discount());
        this.cost = cost;
        closedLoop = law.a().minus(b.times(regulator.gain()));
    }

    /**
     * Designs the regulator. Modes that no input reaches are allowed as long as they do not grow.
     *
     * @throws SpecException if the model has no input, a nonlinear read-out, a derived input or complex data, or the
     *     weights do not fit it
     * @throws DataException if the set point does not fit it
     * @throws NumericalException if it cannot rest near the set point or, naming the eigenvalue, cannot be stabilised
     */
    public static Lqr of(KoopmanModel model, Cost cost) {
        return new Lqr(Plant.driven(model, "LQR"), cost);
    }

    /** Returns K, with a row for each input and a column for each of the model's features. */
    public Matrix gain() {
        return regulator.gain();
    }

    /** Returns x*, the state that is held, with a value for each state channel. */
    public double[] restState() {
        return rest.state.clone();
    }

    /** Returns u*, the input that holds it, with a value for each input channel. */
    public double[] restInput() {
        return rest.input.clone();
    }

    /** Returns z*, the lifted state of a system that has stayed there, with a value for each column of K. */
    public double[] restLifted() {
        return rest.lifted.clone();
    }

    /** Returns the eigenvalues of A − B K by falling modulus. Those that no input reaches are the model's own. */
    public List<Complex> closedLoopEigenvalues() {
        return LinearAlgebra.standard().eigenvalues(closedLoop).stream()
                .sorted(Comparator.comparingDouble(Complex::abs).reversed())
                .toList();
    }

    /** Returns the norm of the Riccati equation's defect over that of its solution, with the features balanced. */
    public double riccatiResidual() {
        return regulator.residual();
    }

    /** Returns what the user should know about the set point and the closed loop. Each call computes its eigenvalues, and tries it on the model. */
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(rest.warnings);
        List<Complex> values = closedLoopEigenvalues();
        long slow = values.stream()
                        .filter(value -> value.abs() * Math.sqrt(cost.discount()) > SLOW)
                        .count()
                - regulator.persistent();
        boolean nonlinear = plant.hasHiddenState()
                ? plant.isNonlinear()
                : plant.model.lifting().features().stream().anyMatch(Feature.Computed.class::isInstance);
        if (values.get(0).abs() > 1 / SLOW) {
            warnings.add(new Warning(
                    "closed-loop-unstable",
                    "the discount leaves a mode that grows by a factor of "
                            + Wording.number(values.get(0).abs())
                            + " a step: if the system has it, bring the discount nearer to 1"));
        } else if (slow > 0 && nonlinear) {
            warnings.add(new Warning(
                    "slow-modes",
                    "the gain works on " + Wording.count(slow, "mode")
                            + " that would last over 1,000 steps. Unless the model is accurate that far ahead, it may not hold "
                            + "the real system: give the cost a discount, such as 0.99"));
        } else if (nonlinear) {
            ClosedLoopCheck.failure(this, plant, cost).ifPresent(warnings::add);
        }
        return List.copyOf(warnings);
    }

    /**
     * Returns the input for a measured state, with a value for each input channel.
     *
     * @throws SpecException if the model has delays, which need a {@link #controller()}
     */
    public double[] input(double... state) {
        if (plant.model.startRows() > 1) {
            throw new SpecException("the model has delays, so one state does not decide the input: use controller()");
        }
        return controller().step(state);
    }

    /** Returns a controller for one loop. Delays start as if the system had stayed at its first measurement under u*. */
    public LqrController controller() {
        return new LqrController(plant.states, gain(), rest, new MeasuredWindow(plant, rest.input));
    }

    /** Returns a controller whose first measurement comes one step after the last of these rows, under its input. */
    public LqrController controller(Trajectory past) {
        return new LqrController(plant.states, gain(), rest, new MeasuredWindow(plant, past));
    }
}
