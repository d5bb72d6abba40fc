package dev.koopman.api.pipeline;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Statistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The passes over a source in this JVM. */
public final class LocalPasses implements DataPasses {
    private final DataSource original;
    private final @Nullable SpooledSource spool;
    private final DataSource rereadable;
    private final boolean summaryIsLast;
    private final boolean feedthrough;

    /** Takes the source, and whether nothing reads it after a summary, in which case that pass needs no spool. */
    public LocalPasses(DataSource source, boolean summaryIsLast) {
        this(source, source.isRereadable() ? null : new SpooledSource(source), summaryIsLast, false);
    }

    private LocalPasses(
            DataSource original, @Nullable SpooledSource spool, boolean summaryIsLast, boolean feedthrough) {
        this.original = original;
        this.spool = spool;
        rereadable = spool == null ? original : spool;
        this.summaryIsLast = summaryIsLast;
        this.feedthrough = feedthrough;
    }

    @Override
    public LocalPasses withFeedthrough() {
        return new LocalPasses(original, spool, summaryIsLast, true);
    }

    @Override
    public boolean hasFeedthrough() {
        return feedthrough;
    }

    @Override
    public Schema schema() {
        return original.schema();
    }

    @Override
    public Statistics statistics(Lifting lifting, Execution execution) {
        execution.progress().update("measuring the data", 0, -1);
        return Statistics.of(lifting.lift(rows(rereadable)));
    }

    @Override
    public PairSummary summarize(Lifting lifting, PairColumns columns, Execution execution) {
        if (lifting.channels().width() != schema().channels().width()
                || lifting.channels().stateWidth() != schema().channels().stateWidth()) {
            throw new DataException(
                    "the lifting takes " + Schema.of(lifting.channels()) + ", but the data has " + schema());
        }
        boolean direct = summaryIsLast && spool != null && !spool.isFilled();
        return SummaryPass.run(rows(direct ? original : rereadable), lifting, columns, Forgetting.NONE, execution);
    }

    /** Summarises with each pair's weight multiplied by a factor for every pair that comes after it. */
    public PairSummary summarize(Lifting lifting, PairColumns columns, double forgetting, Execution execution) {
        if (forgetting == 1) {
            return summarize(lifting, columns, execution);
        }
        long pairs = CensusTaker.take(rereadable, lifting.history()).pairs();
        return SummaryPass.run(rows(rereadable), lifting, columns, new Forgetting(forgetting, pairs), execution);
    }

    /** Hands over the summaries of successive pieces of about so many pairs. Nothing may read the source afterwards. */
    public void summarizeInPieces(
            Lifting lifting, PairColumns columns, long pairs, Execution execution, Consumer<PairSummary> pieces) {
        PiecewisePass.run(rows(original), lifting, columns, pairs, execution, pieces);
    }

    @Override
    public Optional<DataSource> source() {
        return Optional.of(rows(rereadable));
    }

    @Override
    public List<Warning> warnings() {
        return original.warnings();
    }

    @Override
    public void close() {
        if (spool != null) {
            spool.close();
        }
    }

    private DataSource rows(DataSource source) {
        return feedthrough ? new AdvancedInputs(source) : source;
    }
}
