package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import java.util.random.RandomGenerator;

/**
 * A system from your own right-hand side, x' = f(x, u), integrated as the built-in ones are. Immutable. It holds code,
 * so its spec, {@code custom}, is a label that cannot be parsed back.
 *
 * <pre>{@code
 * DynamicalSystem pendulum = CustomSystem.of(2, 1, (x, u, derivative) -> {
 *     derivative[0] = x[1];
 *     derivative[1] = -Math.sin(x[0]) + u[0];
 * });
 * }</pre>
 */
public final class CustomSystem implements DynamicalSystem {
    private final Channels channels;
    private final RightHandSide rightHandSide;
    private final double relativeTolerance;
    private final double absoluteTolerance;

    private CustomSystem(
            Channels channels, RightHandSide rightHandSide, double relativeTolerance, double absoluteTolerance) {
        this.channels = channels;
        this.rightHandSide = rightHandSide;
        this.relativeTolerance = relativeTolerance;
        this.absoluteTolerance = absoluteTolerance;
    }

    /** Returns the system with this many states, named x1, x2, …, and inputs, named u1, u2, … */
    public static CustomSystem of(int states, int inputs, RightHandSide rightHandSide) {
        if (states < 1 || inputs < 0) {
            throw new SpecException("a system needs at least 1 state and 0 inputs, not " + states + " and " + inputs);
        }
        return of(Channels.of(states, inputs), rightHandSide);
    }

    /** Returns the system with these channels. Complex vectors hold their real parts, then their imaginary parts. */
    public static CustomSystem of(Channels channels, RightHandSide rightHandSide) {
        return new CustomSystem(channels, rightHandSide, OdeFlow.RELATIVE_TOLERANCE, OdeFlow.ABSOLUTE_TOLERANCE);
    }

    /**
     * Returns this system with another bound, absolute + relative · |x|, on the error of each internal step. The
     * defaults are 1e-11 and 1e-13; lower the absolute one for a state whose values are far below 1.
     */
    public CustomSystem withTolerances(double relative, double absolute) {
        if (!(relative > 0 && relative < 1 && absolute > 0 && Double.isFinite(absolute))) {
            throw new SpecException("tolerances must be above 0, and the relative one below 1, not "
                    + Wording.number(relative) + " and " + Wording.number(absolute));
        }
        return new CustomSystem(channels, rightHandSide, relative, absolute);
    }

    @Override
    public Spec spec() {
        return Spec.named("custom");
    }

    @Override
    public Channels channels() {
        return channels;
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        return new OdeFlow(stateSize(), timeStep, relativeTolerance, absoluteTolerance, rightHandSide);
    }

    @Override
    public String toString() {
        return spec().toString();
    }
}
