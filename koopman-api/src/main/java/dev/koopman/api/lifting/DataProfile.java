package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Registry;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What observables may know of the data that they are fitted to: its channels and, on demand, its statistics. */
public final class DataProfile {
    private final Lifting upstream;
    private final Channels channels;
    private final Function<Lifting, Statistics> pass;
    private final Supplier<LinearAlgebra> algebra;
    private @Nullable Statistics statistics;
    private int requests;

    private DataProfile(Lifting upstream, Function<Lifting, Statistics> pass, Supplier<LinearAlgebra> algebra) {
        this.upstream = upstream;
        this.algebra = algebra;
        this.pass = pass;
        channels = upstream.output();
    }

    /** Returns the profile of a source, which is read once for each stage that asks for statistics. */
    public static DataProfile of(DataSource source) {
        return of(source.schema().channels(), lifting -> Statistics.of(lifting.lift(source)));
    }

    /** Returns a profile without data, for observables that learn nothing from it. */
    public static DataProfile of(Channels channels) {
        return of(channels, lifting -> {
            throw new DataException("these observables learn from the data, and there is none yet");
        });
    }

    /** Returns the profile of data that lies elsewhere, given a way to take its statistics after any lifting. */
    public static DataProfile of(Channels channels, Function<Lifting, Statistics> pass) {
        return new DataProfile(Lifting.identity(channels), pass, LinearAlgebra::standard);
    }

    /** Returns the profile of the same data for a fit with this backend. The two share their statistics. */
    public DataProfile withLinearAlgebra(LinearAlgebra backend) {
        return new DataProfile(
                upstream, stage -> stage.equals(upstream) ? statistics() : pass.apply(stage), () -> backend);
    }

    /** Returns the backend of the fit, for observables that factorise a matrix. Outside a fit it is the standard one. */
    public LinearAlgebra linearAlgebra() {
        return algebra.get();
    }

    /** Returns the channels. After an earlier stage of a chain, the state is that stage's features. */
    public Channels channels() {
        return channels;
    }

    /**
     * Returns the moments and a sample of the state. The first call reads the data.
     *
     * @throws DataException if no episode is long enough to give a row
     */
    public synchronized Statistics statistics() {
        requests++;
        if (statistics == null) {
            statistics = pass.apply(upstream);
        }
        if (statistics.rows() == 0) {
            throw new DataException(
                    "too few rows: no episode has the " + (upstream.history() + 2) + " that are needed");
        }
        return statistics;
    }

    /** Returns the profile of this data after a lifting. */
    public DataProfile through(Lifting lifting) {
        return new DataProfile(upstream.then(lifting), pass, algebra);
    }

    /**
     * Fits observables to this data, and checks what they declare. The lifting names them if it gives too few or too
     * many values, or one that is not finite for a measured row.
     *
     * @throws DataException if the data is complex and they do not support that
     */
    public Lifting fit(Observables observables) {
        if (channels.complex() && !(observables instanceof CombinedObservables)) {
            Registry.current().requireCapabilities(ObservablesProvider.class, observables, Set.of(Capability.COMPLEX));
        }
        int requestsBefore = requests();
        Lifting lifting = observables.fit(this);
        if (lifting instanceof RecipeLifting plain && requests() > requestsBefore) {
            lifting = plain.asLearned();
        }
        if (!lifting.channels().equals(channels)
                || lifting.size() == 0
                || lifting.size() != lifting.features().size()
                || lifting.history() < 0) {
            throw new SpecException(
                    observables.spec() + " must give a lifting of the data's channels, with at least one feature");
        }
        if ((long) upstream.history() + lifting.history() > Lifting.MAX_HISTORY) {
            throw new SpecException(
                    observables.spec() + " needs more earlier rows than the limit of " + Lifting.MAX_HISTORY);
        }
        for (Feature feature : lifting.features()) {
            if (feature instanceof Feature.Copy copy
                    && (copy.lag() > lifting.history()
                            || copy.channel() >= (copy.input() ? channels.inputs() : channels.state()).size())) {
                throw new SpecException(observables.spec() + " declares " + copy.name()
                        + " as a copy of a channel or a lag that it does not have");
            }
        }
        String name = "the observables " + observables.spec();
        return observables instanceof CombinedObservables
                ? CheckedLifting.ofParts(name, lifting)
                : CheckedLifting.of(name, lifting);
    }

    private synchronized int requests() {
        return requests;
    }
}
