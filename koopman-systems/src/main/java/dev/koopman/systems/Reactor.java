package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * An exothermic reaction A → B in a cooled, stirred tank. The input is the coolant's temperature, and the tank's
 * temperature T alone is measured, both in kelvin. The concentration c is hidden, and time is in minutes:
 *
 * <pre>
 * c' = (q/V) (c_feed − c) − k(T) c,   k(T) = k₀ exp(−E / R T)
 * T' = (q/V) (T_feed − T) + (−ΔH / ρ C) k(T) c + (UA / V ρ C) (coolant − T)
 * </pre>
 *
 * <p>It rests at 324.5 K under a coolant at 300 K, and ignites under one above about 303 K. The constants are those of
 * the reactor in Seborg, Edgar and Mellichamp, "Process Dynamics and Control".
 */
public final class Reactor extends DeclaredRecipe implements DynamicalSystem {
    /** q/V and k₀ in 1/min, and c_feed in mol/L. */
    private static final double DILUTION = 1;

    private static final double RATE_FACTOR = 7.2e10;
    private static final double FEED_CONCENTRATION = 1;

    /** E/R in K, −ΔH / ρ C in K L/mol, and UA / V ρ C in 1/min. */
    private static final double ACTIVATION = 8750;

    private static final double HEATING = 5e4 / 239;
    private static final double COOLING = 5e4 / (100 * 239);

    private static final Parameter<Double> FEED =
            Parameter.of("feed", ValueType.number(), 350.0, "the feed's temperature, in kelvin");
    private static final Declaration DECLARATION = Declaration.of(
            "reactor", "the temperature of an exothermic stirred tank, under a coolant near 295 K", FEED);

    private Reactor(Arguments arguments) {
        super(arguments);
    }

    /** Returns the reactor with its feed at 350 K. */
    public static Reactor create() {
        return new Reactor(DECLARATION.defaults());
    }

    /** Returns this reactor with another temperature of the feed, in kelvin. */
    public Reactor withFeed(double feed) {
        return new Reactor(arguments().with(FEED, feed));
    }

    @Override
    public Channels channels() {
        return Channels.of(1, 1).withState(List.of("temperature")).withInputs(List.of("coolant"));
    }

    /** Returns 2, for the temperature and then the concentration. */
    @Override
    public int stateSize() {
        return 2;
    }

    @Override
    public double defaultTimeStep() {
        return 0.1;
    }

    @Override
    public double[] randomStart(RandomGenerator random) {
        return new double[] {random.nextDouble(310, 320), random.nextDouble(0.9, 0.95)};
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        double feed = arguments().get(FEED);
        return new OdeFlow(2, timeStep, (x, u, derivative) -> {
            double reaction = RATE_FACTOR * Math.exp(-ACTIVATION / x[0]) * x[1];
            derivative[0] = DILUTION * (feed - x[0]) + HEATING * reaction + COOLING * (u[0] - x[0]);
            derivative[1] = DILUTION * (FEED_CONCENTRATION - x[1]) - reaction;
        });
    }

    /** Offers {@code reactor} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Reactor::new);
        }
    }
}
