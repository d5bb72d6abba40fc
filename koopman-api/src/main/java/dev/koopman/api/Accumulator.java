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
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.pipeline.DirectionalMemory;
import dev.koopman.api.pipeline.Fit;
import dev.koopman.api.pipeline.LocalPasses;
import dev.koopman.api.pipeline.Tail;
import dev.koopman.api.tiling.Matching;
import java.util.ArrayList;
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
    private boolean directional;

    /** While anything is forgotten: the source of the summary if that is directional, and else its yardstick. */
    private DirectionalMemory memory = DirectionalMemory.EMPTY;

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
     * a system that drifts. It then remembers about 1 / (1 − factor) pairs. Rows that tell nothing, as those of an
     * idle plant, push out the others all the same. The model then has the warning {@code excitation-lost}, and
     * {@link #forgetDirectionally} is the cure.
     *
     * @param factor above 0 and at most 1, which is the default and forgets nothing
     * @return this accumulator
     */
    public Accumulator forgetPerPair(double factor) {
        return forget(factor, false);
    }

    /**
     * From now on, forgets as {@link #forgetPerPair} does, but keeps what the new rows say nothing about. So the model
     * follows a system that drifts, and outlasts a time in which the plant is idle or an input rests.
     *
     * @param factor above 0 and at most 1, which forgets nothing
     * @return this accumulator
     */
    public Accumulator forgetDirectionally(double factor) {
        return forget(factor, true);
    }

    private Accumulator forget(double factor, boolean byDirection) {
        if (!(factor > 0 && factor <= 1)) {
            throw new SpecException(
                    "the forgetting factor must be above 0 and at most 1, not " + Wording.number(factor));
        }
        if (factor == 1) {
            memory = DirectionalMemory.EMPTY;
        } else if (summary != null && forgetting == 1) {
            memory = memory.add(summary, factor, execution.linearAlgebra());
        }
        forgetting = factor;
        directional = byDirection && factor < 1;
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
        List<Warning> doubts = new ArrayList<>(warnings);
        if (!directional) {
            memory.lostExcitation(all, execution.linearAlgebra()).ifPresent(doubts::add);
        }
        return recipe.rolledOut(fit.run(new Summarized(schema, all, doubts, recipe.hasFeedthrough()), lifting));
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
            if (directional) {
                takeByDirection(rows);
            } else {
                takePlainly(rows);
            }
        }
        tail = latest[0];
        warnings.addAll(data.warnings());
        return this;
    }

    private void takePlainly(LocalPasses rows) {
        LinearAlgebra algebra = execution.linearAlgebra();
        PairSummary more = rows.summarize(summarized, columns, forgetting, execution);
        long pairs = more.census().pairs();
        PairSummary all = summary == null
                ? more
                : summary.scale(Math.pow(forgetting, (double) pairs)).merge(more, algebra);
        if (forgetting < 1) {
            // A long batch may itself end idle, and then its weighted summary has lost what it began with.
            boolean isLong = pairs > DirectionalMemory.piece(forgetting, columns);
            memory = memory.add(isLong ? rows.summarize(summarized, columns, execution) : more, forgetting, algebra);
        }
        summary = all;
    }

    private void takeByDirection(LocalPasses rows) {
        LinearAlgebra algebra = execution.linearAlgebra();
        DirectionalMemory[] latest = {memory};
        rows.summarizeInPieces(
                summarized,
                columns,
                DirectionalMemory.piece(forgetting, columns),
                execution,
                piece -> latest[0] = latest[0].add(piece, forgetting, algebra));
        summary = latest[0].summary(algebra).orElseThrow();
        memory = latest[0];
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
