package dev.koopman.api;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.pipeline.Fit;
import dev.koopman.api.pipeline.LocalPasses;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * A recipe for a model: observables that lift the state, z = Φ(x), and a regressor that finds z′ = A z + B u. Immutable.
 *
 * <pre>{@code
 * Trajectories data = Trajectories.of(runs).withTimeStep(0.02);
 * KoopmanModel model = Koopman.parse("polynomial(degree=2)", "edmd").fit(data);
 * }</pre>
 */
public final class Koopman {
    private final Observables observables;
    private final Regressor regressor;
    private final Optional<Rollout> rollout;
    private final boolean feedthrough;
    private final Supplier<Execution> execution;

    private Koopman(
            Observables observables,
            Regressor regressor,
            Optional<Rollout> rollout,
            boolean feedthrough,
            Supplier<Execution> execution) {
        this.observables = Objects.requireNonNull(observables, "observables");
        this.regressor = Objects.requireNonNull(regressor, "regressor");
        this.rollout = rollout;
        this.feedthrough = feedthrough;
        this.execution = execution;
    }

    /** Returns the recipe with these parts. */
    public static Koopman of(Observables observables, Regressor regressor) {
        return new Koopman(observables, regressor, Optional.empty(), false, Execution::standard);
    }

    /** Returns the recipe that fits the measured state itself, with the observables {@code identity}. */
    public static Koopman of(Regressor regressor) {
        return of(Observables.parse("identity"), regressor);
    }

    /** Returns the recipe whose parts two specs name. It needs no algorithm's module at compile time. */
    public static Koopman parse(String observables, String regressor) {
        return of(Observables.parse(observables), Regressor.parse(regressor));
    }

    /**
     * Returns this recipe with the roll-out that its models will use. The default is {@link Rollout#LIFTED}, and
     * {@link Rollout#LATENT} for dynamics with a nonlinear part.
     */
    public Koopman withRollout(Rollout other) {
        return new Koopman(
                observables, regressor, Optional.of(Objects.requireNonNull(other, "rollout")), feedthrough, execution);
    }

    /**
     * Returns this recipe for a system in which the input of a row also acts on that same row, or for one in which it acts
     * only on later rows, which is the default. Do not choose it for data from a feedback loop, where a row's input is
     * computed from that row: the model would learn the controller's inverse.
     *
     * @see KoopmanModel#hasFeedthrough()
     */
    public Koopman withFeedthrough(boolean acts) {
        return new Koopman(observables, regressor, rollout, acts, execution);
    }

    /** Returns this recipe with other observables. */
    public Koopman withObservables(Observables other) {
        return new Koopman(other, regressor, rollout, feedthrough, execution);
    }

    /** Returns this recipe with a backend, a bound on threads or a progress listener. */
    public Koopman withExecution(Execution other) {
        return new Koopman(observables, regressor, rollout, feedthrough, () -> other);
    }

    /** Returns the observables. */
    public Observables observables() {
        return observables;
    }

    /** Returns the regressor. */
    public Regressor regressor() {
        return regressor;
    }

    /** Returns the roll-out that was chosen, or else {@link Rollout#LIFTED}. */
    public Rollout rollout() {
        return rollout.orElse(Rollout.LIFTED);
    }

    /** Returns whether the input of a row also acts on that row. */
    public boolean hasFeedthrough() {
        return feedthrough;
    }

    /** Returns how its work is carried out: what was given, or else a new {@link Execution#standard()}. */
    public Execution execution() {
        return execution.get();
    }

    /**
     * Fits a model. The data streams through in blocks.
     *
     * @throws DataException if the data has too few rows, a value that is not finite, or something the recipe cannot use
     * @throws CancellationException if the thread is interrupted
     */
    public KoopmanModel fit(DataSource data) {
        try (DataPasses passes = new LocalPasses(data, regressor instanceof SummaryRegressor)) {
            return fit(passes);
        }
    }

    /** Fits a model to data that is reached through its passes, such as a table on a cluster. */
    public KoopmanModel fit(DataPasses passes) {
        return rolledOut(
                new Fit(observables, regressor, execution.get()).run(feedthrough ? passes.withFeedthrough() : passes));
    }

    /**
     * Returns an empty accumulator, for observables that learn nothing from the data.
     *
     * @throws SpecException if the regressor does not work from summaries
     */
    public Accumulator accumulator(Schema schema) {
        return new Accumulator(this, execution.get(), schema, DataProfile.of(schema.channels()));
    }

    /** Returns an empty accumulator whose lifting is fitted to a sample of data. The sample itself is not added. */
    public Accumulator accumulator(DataSource sample) {
        try (DataPasses passes = DataPasses.of(sample)) {
            return new Accumulator(
                    this,
                    execution.get(),
                    sample.schema(),
                    DataProfile.of(passes.source().orElseThrow()));
        }
    }

    @Override
    public String toString() {
        return observables.spec() + " with " + regressor.spec();
    }

    /** Returns a fitted model with the roll-out that was chosen, if one was. */
    KoopmanModel rolledOut(KoopmanModel fitted) {
        return rollout.map(fitted::withRollout).orElse(fitted);
    }
}
