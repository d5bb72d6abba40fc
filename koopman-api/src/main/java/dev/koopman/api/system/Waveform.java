package dev.koopman.api.system;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** The input signals that a spec can name. */
final class Waveform extends InputSignal {
    static final Parameter<Double> AMPLITUDE =
            Parameter.of("amplitude", ValueType.nonNegative(), 1.0, "the largest distance of a value from the offset");
    static final Parameter<Double> OFFSET =
            Parameter.of("offset", ValueType.number(), 0.0, "the level about which the values lie");
    static final Parameter<Integer> HOLD =
            Parameter.of("hold", ValueType.integerFrom(1), 1, "the steps for which each value is held");
    static final Parameter<Double> PERIOD =
            Parameter.optional("period", ValueType.positive(), "the time of one cycle; 60 steps if left out");
    static final Declaration RANDOM = Declaration.of("random", "uniform random values", AMPLITUDE, HOLD, OFFSET);
    static final Declaration SQUARE =
            Declaration.of("square", "a square wave that starts high", AMPLITUDE, PERIOD, OFFSET);
    static final Declaration SINE =
            Declaration.of("sine", "a sine that starts at its offset", AMPLITUDE, PERIOD, OFFSET);
    static final List<Declaration> DECLARATIONS = List.of(RANDOM, SQUARE, SINE);

    /** Enough rows to show a cycle smoothly, and a few cycles in a short episode. */
    private static final double DEFAULT_PERIOD_STEPS = 60;

    /** An edge that falls on a row belongs to that row, however the row's time is rounded. */
    private static final double EDGE_SLACK = 1 + 1e-12;

    private final Arguments arguments;

    Waveform(Arguments arguments) {
        this.arguments = arguments;
    }

    static Waveform of(Spec spec) {
        for (Declaration declaration : DECLARATIONS) {
            if (spec instanceof Spec.Call call && call.name().equals(declaration.name())) {
                return new Waveform(declaration.bind(call));
            }
        }
        String name = spec instanceof Spec.Call call ? call.name() : spec.toString();
        throw new SpecException("unknown input signal \"" + name + "\". "
                + Wording.alternatives(
                        name, DECLARATIONS.stream().map(Declaration::name).toList()));
    }

    @Override
    void check(DynamicalSystem system, double timeStep, OptionalInt steps) {
        // A sine of exactly two steps is zero at every row.
        int inputs = system.channels().inputWidth();
        double fastest = periodSteps(timeStep) / inputs;
        if ((is(SQUARE) && fastest * EDGE_SLACK < 2) || (is(SINE) && fastest <= 2 * EDGE_SLACK)) {
            throw new SpecException(this + " is too fast for the time step " + Wording.number(timeStep)
                    + ": give it a period above " + Wording.number(2 * inputs * timeStep));
        }
    }

    @Override
    Sampler sampler(int episode, double timeStep, RandomGenerator random) {
        double amplitude = arguments.get(AMPLITUDE);
        double offset = arguments.get(OFFSET);
        if (is(RANDOM)) {
            int hold = arguments.get(HOLD);
            return (row, input) -> {
                if (row % hold == 0) {
                    Arrays.setAll(input, j -> offset + amplitude * random.nextDouble(-1, 1));
                }
            };
        }
        double period = periodSteps(timeStep);
        DoubleUnaryOperator shape =
                is(SINE) ? cycles -> Math.sin(2 * Math.PI * cycles) : cycles -> cycles * EDGE_SLACK % 1 < 0.5 ? 1 : -1;
        return (row, input) ->
                Arrays.setAll(input, j -> offset + amplitude * shape.applyAsDouble((j + 1.0) * row / period));
    }

    @Override
    public String toString() {
        return arguments.toString();
    }

    private boolean is(Declaration kind) {
        return arguments.declaration().name().equals(kind.name());
    }

    private double periodSteps(double timeStep) {
        return arguments.find(PERIOD).map(period -> period / timeStep).orElse(DEFAULT_PERIOD_STEPS);
    }
}
