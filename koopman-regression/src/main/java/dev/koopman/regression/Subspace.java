package dev.koopman.regression;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.regression.subspace.SubspaceFit;
import dev.koopman.regression.subspace.SubspaceIdentification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Subspace identification (past-output MOESP; Verhaegen, 1994): the linear model s′ = A s + B u, y = C s + D u, whose state s is
 * not measured. The lifted features are its outputs y, and it has a D only under feedthrough. Unlike least squares on delays, it is
 * unbiased under sensor noise. It works with inputs, or from outputs that unmeasured noise drives.
 *
 * <p>The model finds its state from its start rows, and carries the noise model of a Kalman filter. Data from a feedback loop
 * biases it, unless there is little noise.
 */
public final class Subspace extends DeclaredRecipe implements SummaryRegressor {
    /** The default window shows the slow modes of most records, and still leaves little to estimate. */
    private static final int USUAL_DELAYS = 19;

    /** The default window has no more columns than this, where the order allows, so that many channels stay quick. */
    private static final int USUAL_COLUMNS = 600;

    /** A factorisation of more columns takes minutes. */
    private static final int MAX_COLUMNS = 4000;

    /** The default window is shortened until there are this many times the fewest windows that it needs. */
    private static final int AMPLE = 3;

    private static final Parameter<Integer> ORDER = Parameter.optional(
                    "order",
                    ValueType.integerBetween(1, MAX_COLUMNS),
                    "the size of the hidden state; found from the singular values, if left out")
            .withCandidates(List.of(1, 2, 3, 4, 6, 8, 12, 16));
    private static final Parameter<Integer> DELAYS = Parameter.optional(
            "delays",
            ValueType.integerBetween(1, MAX_COLUMNS),
            "the earlier rows that the state is found from; about 20, if left out");
    private static final Declaration DECLARATION = Declaration.of(
                    "subspace", "a linear model of a hidden state, by subspace identification", ORDER, DELAYS)
            .supporting(Capability.INPUTS, Capability.WEIGHTS);

    private Subspace(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code subspace}, which finds the order. */
    public static Subspace create() {
        return new Subspace(DECLARATION.defaults());
    }

    /** Returns {@code subspace(order=…)}. */
    public static Subspace ofOrder(int order) {
        return create().withOrder(order);
    }

    /** Returns this regressor with a hidden state of this size. */
    public Subspace withOrder(int order) {
        return new Subspace(arguments().with(ORDER, order));
    }

    /** Returns this regressor with this many earlier rows. Its model starts from one row more, and its fit looks as far ahead. */
    public Subspace withDelays(int delays) {
        return new Subspace(arguments().with(DELAYS, delays));
    }

    @Override
    public boolean needsPreviousInputs() {
        return false;
    }

    @Override
    public Optional<Lifting> summaryStage(Lifting lifting) {
        return Optional.of(SubspaceFit.windows(lifting.output(), delays(lifting)));
    }

    @Override
    public PairColumns columns(Lifting lifting) {
        return PairColumns.of(lifting).withNext();
    }

    /** Where the rows can be counted beforehand, the default window is one that they support. */
    @Override
    public Estimate fit(LiftedData data) {
        Lifting lifting = data.lifting();
        int delays = delays(lifting);
        if (data.rowCount().isPresent()) {
            Map<Long, Long> episodes = episodesByLength(data.source());
            while (arguments().find(DELAYS).isEmpty()
                    && delays > minDelays(lifting)
                    && windows(episodes, delays) < AMPLE * minWindows(lifting, delays)) {
                delays--;
            }
            requireSupport(lifting, delays, windows(episodes, delays));
        }
        LiftedData windows = data.through(SubspaceFit.windows(data.lifting().output(), delays));
        return solve(windows.summarize(columns(windows.lifting())), delays, data);
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        return solve(summary, delays(context.lifting()), context);
    }

    private Estimate solve(PairSummary summary, int delays, FitContext context) {
        requireSupport(context.lifting(), delays, summary.census().pairs());
        return new SubspaceFit(summary, delays, context)
                .solve(arguments().find(ORDER).map(OptionalInt::of).orElseGet(OptionalInt::empty));
    }

    private int delays(Lifting lifting) {
        int channels = lifting.output().width();
        int least = minDelays(lifting);
        int delays = arguments()
                .find(DELAYS)
                .orElse(Math.max(2 * least, Math.min(USUAL_DELAYS, USUAL_COLUMNS / (2 * channels))));
        if (delays < least) {
            throw new SpecException(this + " cannot see its whole state in " + Wording.count(lifting.size(), "output")
                    + ": give delays=" + least + " or more, or a lower order");
        }
        if (2L * (delays + 1) * channels > MAX_COLUMNS) {
            throw new SpecException(
                    this + " would regress " + 2L * (delays + 1) * channels + " values on each other, and the limit is "
                            + MAX_COLUMNS + ": give a lower order, fewer delays or fewer channels");
        }
        return delays;
    }

    private int minDelays(Lifting lifting) {
        return (arguments().find(ORDER).orElse(1) + lifting.size() - 1) / lifting.size();
    }

    private void requireSupport(Lifting lifting, int delays, long windows) {
        long needed = minWindows(lifting, delays);
        if (windows < needed) {
            throw new DataException("too few rows for " + this + ": it needs " + needed + " windows of "
                    + (windowRows(delays) + lifting.history()) + " consecutive rows, and the data has " + windows
                    + ". Give a lower order or fewer delays, or record more rows");
        }
    }

    private static long minWindows(Lifting lifting, int delays) {
        return SubspaceIdentification.minWindows(
                delays + 1, lifting.size(), lifting.channels().inputs().size());
    }

    private static long windows(Map<Long, Long> episodesByLength, int delays) {
        return episodesByLength.entrySet().stream()
                .mapToLong(each -> each.getValue() * Math.max(0, each.getKey() - windowRows(delays) + 1))
                .sum();
    }

    /** A window has a past and a future, the row before them for its input, and the row after them as every pair has. */
    private static int windowRows(int delays) {
        return 2 * (delays + 1) + 2;
    }

    private static Map<Long, Long> episodesByLength(DataSource source) {
        Map<Long, Long> counts = new HashMap<>();
        long[] rows = {0};
        source.read(block -> {
            if (block.startsEpisode()) {
                counts.merge(rows[0], 1L, Long::sum);
                rows[0] = 0;
            }
            rows[0] += block.rows();
        });
        counts.merge(rows[0], 1L, Long::sum);
        return counts;
    }

    /** Offers {@code subspace} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Subspace::new);
        }
    }
}
