package dev.koopman.api.model;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * How far predictions are from measurements. Each figure but the pooled one is taken for each episode and channel, and
 * then averaged; snapshot pairs count together as one episode. A prediction that is not finite makes the errors
 * infinite. Immutable.
 */
public final class Score {
    private static final double DIVERGED_NRMSE = 100;

    private final double rmse;
    private final double nrmse;
    private final double pooledNrmse;
    private final double r2;
    private final long rows;
    private final Map<String, Score> channels;
    private final List<Warning> warnings;

    Score(
            double rmse,
            double nrmse,
            double pooledNrmse,
            double r2,
            long rows,
            Map<String, Score> channels,
            List<Warning> warnings) {
        this.rmse = rmse;
        this.nrmse = nrmse;
        this.pooledNrmse = pooledNrmse;
        this.r2 = r2;
        this.rows = rows;
        this.channels = Collections.unmodifiableMap(channels);
        this.warnings = List.copyOf(warnings);
    }

    /** Returns the root-mean-square error, in the state's units. */
    public double rmse() {
        return rmse;
    }

    /**
     * Returns the error over the measured standard deviation of the same rows. A channel that is constant in an episode
     * has none, and is left out there; if that leaves nothing, this is NaN.
     */
    public double nrmse() {
        return nrmse;
    }

    /**
     * Returns the error over the measured standard deviation, both taken over all episodes together, on the
     * {@link ErrorScale}. Unlike {@link #nrmse()}, it is not inflated by episodes or by corners of a field that barely
     * vary. It is NaN if nothing varies.
     */
    public double pooledNrmse() {
        return pooledNrmse;
    }

    /** Returns the average of 1 − nrmse². */
    public double r2() {
        return r2;
    }

    /** Returns whether a prediction is not finite, or {@link #pooledNrmse()} passes 100. */
    public boolean diverged() {
        return Double.isInfinite(rmse) || pooledNrmse > DIVERGED_NRMSE;
    }

    /** Returns the number of rows that were scored. */
    public long rows() {
        return rows;
    }

    /** Returns each state channel's score, by name and in order. A channel's own score has no channels. */
    public Map<String, Score> channels() {
        return channels;
    }

    /** Returns what the user should know about this score. */
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return (diverged() ? "diverged: " : "") + "rmse " + Wording.number(rmse) + ", nrmse " + Wording.number(nrmse)
                + ", r2 " + Wording.number(r2);
    }
}
