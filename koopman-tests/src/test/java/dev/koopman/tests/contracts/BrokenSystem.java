package dev.koopman.tests.contracts;

import dev.koopman.api.data.Channels;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.List;
import java.util.random.RandomGenerator;

/** x′ = −x + u. */
public final class BrokenSystem extends Faults implements DynamicalSystem {
    private double lastStep;
    private int starts;

    private BrokenSystem(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Channels channels() {
        return Channels.of(1, 1);
    }

    @Override
    public double[] randomStart(RandomGenerator random) {
        return has("short-start") ? new double[0] : new double[] {has("unseeded") ? ++starts : random.nextDouble()};
    }

    @Override
    public List<Complex> continuousEigenvalues() {
        return List.of(Complex.of(has("false-rate") ? -1.001 : -1));
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        lastStep = timeStep;
        return (state, input) -> {
            double step = has("shared-step") ? lastStep : timeStep;
            double target = has("deaf") ? 0 : input[0];
            state[0] = target + (state[0] - target) * (has("euler") ? 1 - step : Math.exp(-step));
            if (has("changes-input")) {
                input[0] /= 2;
            }
        };
    }

    public static final class Provider extends SystemProvider {
        public Provider() {
            super(DECLARATION, BrokenSystem::new);
        }
    }
}
