package dev.koopman.api;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.pipeline.Fit;
import dev.koopman.api.pipeline.LocalPasses;
import dev.koopman.api.pipeline.Tail;
import dev.koopman.api.tiling.Matching;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A fit that takes more data as it arrives, and gives a model at any time. Its lifting is fixed, and its memory does not
 * grow. Data that is refused leaves it as it was. One thread uses it at a time.
 */
public final class Accumulator {
    private final Fit fit;
    private final Koopman recipe;
    private final Execution execution;
    private final Schema schema;
    private final Lifting lifting;
    private final Lifting summarized;
    private final PairColumns columns;
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private @Nullable PairSummary summary;
    private Tail tail;
    private double forgetting = 1;

    Accumulator(Koopman recipe, Execution execution, Schema schema, DataProfile profile) {
        if (!(recipe.regressor() instanceof SummaryRegressor regressor)) {
            throw new SpecException(
                    recipe.regressor().spec()
                            + " needs all the rows at once, so it cannot accumulate: use one that works from summaries, such as edmd");
        }
        this.execution = execution;
        this.schema = schema;
        this.recipe = recipe;
        fit = new Fit(recipe.observables(), regressor, execution);
        lifting = fit.lifting(schema, profile, recipe.hasFeedthrough());
        summarized = Fit.summarized(regressor, lifting);
        columns = Fit.columns(regressor, lifting);
        tail = Tail.empty(schema, summarized.history() + 1);
    }

    /**
     * From now on, each new pair of rows multiplies the weights of all before it by a factor, so that the model follows
     * a system that drifts. It then remembers about 1 / (1 − factor) pairs.
     *
     * @param factor above 0 and at most 1, which is the default and forgets nothing
     * @return this accumulator
     */
    public Accumulator forgetPerPair(double factor) {
        if (!(factor > 0 && factor <= 1)) {
            throw new SpecException(
                    "the forgetting factor must be above 0 and at most 1, not " + Wording.number(factor));
        }
        forgetting = factor;
        return this;
    }

    /** Adds new episodes, and returns this accumulator. */
    public Accumulator add(DataSource data) {
        return take(data, false);
    }

    /** Adds rows, even a single one, that follow on from the last episode's, and returns this accumulator. */
    public Accumulator extend(DataSource rows) {
        return take(rows, true);
    }

    /** Returns the number of pairs so far. */
    public long pairs() {
        return summary == null ? 0 : summary.census().pairs();
    }

    /**
     * Returns the model of the data so far.
     *
     * @throws DataException if there is no pair yet
     */
    public KoopmanModel model() {
        PairSummary all = summary;
        if (all == null) {
            throw new DataException("the accumulator has no data yet");
        }
        return recipe.rolledOut(
                fit.run(new Summarized(schema, all, List.copyOf(warnings), recipe.hasFeedthrough()), lifting));
    }

    private Accumulator take(DataSource data, boolean continues) {
        DataSource matched = Matching.toSchema(data, schema, false);
        Schema given = matched.schema();
        if (given.timeColumn() != schema.timeColumn() || given.weightColumn() != schema.weightColumn()) {
            throw new DataException(
                    "new data must have times and weights just where the accumulator's schema has them");
        }
        Tail[] latest = {tail};
        try (LocalPasses passes =
                new LocalPasses(tail.followedBy(matched, continues, left -> latest[0] = left), true)) {
            LocalPasses rows = recipe.hasFeedthrough() ? passes.withFeedthrough() : passes;
            PairSummary more = rows.summarize(summarized, columns, forgetting, execution);
            double faded = Math.pow(forgetting, (double) more.census().pairs());
            summary = summary == null ? more : summary.scale(faded).merge(more, execution.linearAlgebra());
        }
        tail = latest[0];
        warnings.addAll(data.warnings());
        return this;
    }

    /** Passes that are already made. */
    private record Summarized(Schema schema, PairSummary summary, List<Warning> warnings, boolean hasFeedthrough)
            implements DataPasses {
        @Override
        public Statistics statistics(Lifting lifting, Execution execution) {
            throw new SpecException("this regressor reads the data again, and an accumulator keeps only its summary");
        }

        @Override
        public PairSummary summarize(Lifting lifting, PairColumns columns, Execution execution) {
            if (!columns.equals(summary.columns())) {
                throw new SpecException(
                        "this regressor asks for other columns than it declared, so it cannot accumulate");
            }
            return summary;
        }
    }
}
