package dev.koopman.analytics.folds;

import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Segment;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.List;

/**
 * A sample split into parts, each of which is held out in turn. No row is on both sides of a fold, and a cut ends an
 * episode, so no window spans it. The split depends on the sample alone. Safe to share between threads.
 */
public final class Folds {
    /** The parts that the data is split into, unless the caller says otherwise. */
    public static final int STANDARD_PARTS = 4;

    /** With this many episodes for each part they are dealt in turn, so that sorted ones do not make parts unlike. */
    private static final int EPISODES_TO_DEAL = 5;

    /** Further folds add little to a score that already rests on this many rows, or on this many values. */
    private static final int AMPLE_ROWS = 8192;

    private static final int AMPLE_VALUES = 1 << 19;
    private static final int LONGEST_HORIZON = 8192;
    private static final int SHORTEST_HORIZON = 10;
    private static final int MEMORIES_IN_HORIZON = 5;

    private final Sample sample;
    private final List<Sample> training = new ArrayList<>();
    private final List<Sample> heldOut = new ArrayList<>();
    private final List<SharedPasses> passes = new ArrayList<>();
    private final double[] errorWeights;
    private final int length;
    private final int horizon;

    private Folds(Sample sample, int parts, int used) {
        if (sample.rows() < 2 * parts) {
            throw new DataException("too few rows to validate: found " + sample.rows() + ", and "
                    + Wording.count(parts, "fold") + " need at least " + 2 * parts);
        }
        this.sample = sample;
        SharedPasses.Caches caches = new SharedPasses.Caches();
        for (int part = parts - used; part < parts; part++) {
            List<Segment> inside = new ArrayList<>();
            List<Segment> outside = new ArrayList<>();
            split(part, parts, inside, outside);
            if (!inside.isEmpty() && !outside.isEmpty()) {
                heldOut.add(sample.with(inside));
                training.add(sample.with(outside));
                passes.add(new SharedPasses(DataPasses.of(sample.with(outside)), caches));
            }
        }
        errorWeights = sample.errorWeights();
        length = sample.with(heldOut.stream()
                        .flatMap(side -> side.segments().stream())
                        .toList())
                .typicalLength();
        int longest = Math.max(1, Math.min(LONGEST_HORIZON, length - 1));
        horizon = sample.schema().channels().inputs().isEmpty()
                ? Math.min(
                        longest,
                        Math.max(
                                SHORTEST_HORIZON,
                                MEMORIES_IN_HORIZON * CorrelationTime.of(sample, errorWeights, longest)))
                : longest;
    }

    /** Splits a sample into this many parts, and holds out each. */
    public static Folds of(Sample sample, int parts) {
        return new Folds(sample, parts, parts);
    }

    /** Splits a sample into the standard parts, and holds out only the last ones where those are ample. */
    public static Folds sufficient(Sample sample) {
        double rows = Math.max(1.0, (double) sample.rows() / STANDARD_PARTS);
        double wanted =
                Math.min(AMPLE_ROWS, (double) AMPLE_VALUES / sample.schema().columns());
        return new Folds(sample, STANDARD_PARTS, (int) Math.min(STANDARD_PARTS, Math.ceil(wanted / rows)));
    }

    /** Returns all the rows. */
    public Sample sample() {
        return sample;
    }

    /** Returns the number of folds. */
    public int count() {
        return heldOut.size();
    }

    /** Returns the rows that a fold's models are fitted to. */
    public Sample training(int fold) {
        return training.get(fold);
    }

    /** Returns the rows that a fold's models are scored on. */
    public Sample heldOut(int fold) {
        return heldOut.get(fold);
    }

    /** Returns the typical length of a segment that is held out. */
    public int length() {
        return length;
    }

    /**
     * Returns how far ahead a model should be asked to see. Inputs keep a system predictable, so with them that is a
     * whole segment. Without, it is a few times as long as the state remembers itself.
     */
    public int horizon() {
        return horizon;
    }

    /** Returns the factors on the squared errors in each double of the state, with which the mean scores 1. */
    public double[] errorWeights() {
        return errorWeights.clone();
    }

    /** Fits a recipe, with its lifting, to a fold's training side alone. One thread does it, so it repeats to the bit. */
    public KoopmanModel fit(Koopman recipe, int fold, Execution execution) {
        return passes.get(fold).fit(recipe, execution.withThreads(1).withProgress(Progress.NONE));
    }

    private void split(int part, int parts, List<Segment> inside, List<Segment> outside) {
        List<Segment> segments = sample.segments();
        if (segments.size() >= EPISODES_TO_DEAL * parts && sample.typicalLength() * parts * 2 <= sample.rows()) {
            for (int i = 0; i < segments.size(); i++) {
                (i % parts == part ? inside : outside).add(segments.get(i));
            }
            return;
        }
        int from = cut(part, parts);
        int to = cut(part + 1, parts);
        int first = 0;
        for (Segment segment : segments) {
            int low = Math.max(0, Math.min(segment.rows(), from - first));
            int high = Math.max(low, Math.min(segment.rows(), to - first));
            addRange(outside, segment, 0, low);
            addRange(inside, segment, low, high);
            addRange(outside, segment, high, segment.rows());
            first += segment.rows();
        }
    }

    private static void addRange(List<Segment> side, Segment segment, int from, int to) {
        if (from < to) {
            side.add(segment.range(from, to));
        }
    }

    /** Returns the row at which a part begins: the nearest start of an episode, if that is within half a part. */
    private int cut(int part, int parts) {
        int even = (int) ((long) sample.rows() * part / parts);
        int first = 0;
        for (Segment segment : sample.segments()) {
            int end = first + segment.rows();
            if (even <= end) {
                int nearest = even - first <= end - even ? first : end;
                return 2L * parts * Math.abs(nearest - even) < sample.rows() ? nearest : even;
            }
            first = end;
        }
        return even;
    }
}
