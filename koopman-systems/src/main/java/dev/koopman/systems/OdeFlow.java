package dev.koopman.systems;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.system.Flow;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/** Follows x' = f(x, u) with adaptive steps of Dormand and Prince's eighth-order method, anew for each held input. */
final class OdeFlow implements Flow, OrdinaryDifferentialEquation {
    /** Near to rounding, so that the error of a fit to this data is the fit's own. */
    static final double RELATIVE_TOLERANCE = 1e-11;

    static final double ABSOLUTE_TOLERANCE = 1e-13;

    /** As a share of the time step. A solution that needs less is running into a singularity. */
    private static final double MIN_STEP = 1e-13;

    /** Ends one time step of a system that is too stiff for an explicit method. */
    private static final int MAX_EVALUATIONS = 10_000_000;

    private final int size;
    private final RightHandSide rightHandSide;
    private final double timeStep;
    private final DormandPrince853Integrator integrator;
    private final ExpandableODE equation;
    private double[] input = {};

    OdeFlow(int size, double timeStep, RightHandSide rightHandSide) {
        this(size, timeStep, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, rightHandSide);
    }

    OdeFlow(int size, double timeStep, double relative, double absolute, RightHandSide rightHandSide) {
        this.size = size;
        this.rightHandSide = rightHandSide;
        this.timeStep = timeStep;
        integrator = new DormandPrince853Integrator(MIN_STEP, 1, absolute, relative);
        integrator.setMaxEvaluations(MAX_EVALUATIONS);
        equation = new ExpandableODE(this);
    }

    @Override
    public void advance(double[] state, double[] held) {
        input = held;
        try {
            double[] end =
                    integrator.integrate(equation, new ODEState(0, state), 1).getPrimaryState();
            System.arraycopy(end, 0, state, 0, size);
        } catch (MathRuntimeException failure) {
            throw new NumericalException("the solution grows without bound, is not defined or is too stiff", failure);
        }
    }

    @Override
    public int getDimension() {
        return size;
    }

    /** Time counts in steps here, so that the integrator's own thresholds do not depend on the user's unit of time. */
    @Override
    public double[] computeDerivatives(double time, double[] state) {
        Progress.checkInterrupt();
        double[] derivative = new double[size];
        rightHandSide.evaluate(state, input, derivative);
        for (int i = 0; i < size; i++) {
            derivative[i] *= timeStep;
        }
        return derivative;
    }
}
