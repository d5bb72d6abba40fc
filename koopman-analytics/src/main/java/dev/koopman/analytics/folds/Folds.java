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
import java.util.OptionalInt;
import java.util.stream.IntStream;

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
    private final boolean inTimeOrder;

    /** The two sides of a fold. */
    private record Split(List<Segment> training, List<Segment> heldOut) {}

    private Folds(Sample sample, List<Split> splits, boolean inTimeOrder) {
        this.sample = sample;
        this.inTimeOrder = inTimeOrder;
        SharedPasses.Caches caches = new SharedPasses.Caches();
        for (Split split : splits) {
            if (!split.heldOut.isEmpty() && !split.training.isEmpty()) {
                heldOut.add(sample.with(split.heldOut));
                training.add(sample.with(split.training));
                passes.add(new SharedPasses(DataPasses.of(sample.with(split.training)), caches));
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
        return lastParts(sample, parts, parts, OptionalInt.empty());
    }

    /** Splits a sample into the standard parts, and holds out only the last ones where those are ample. Where the input repeats, a part is the same stretch of every period, since a model that has seen another period need only remember it. */
    public static Folds sufficient(Sample sample) {
        return lastParts(sample, STANDARD_PARTS, sufficientParts(sample, sample.rows()), InputPeriod.of(sample));
    }

    /**
     * Splits one episode for forecasts of a horizon, of at most a third of its rows, so that each model is fitted to the past alone. The origins of the forecasts lie in
     * its later half, in as many blocks as there are folds. Each block is held out with the rows that its forecasts reach.
     */
    public static Folds inTimeOrder(Sample sample, int horizon) {
        requireRows(sample, STANDARD_PARTS);
        Segment all = sample.segments().get(0);
        int first = Math.min(all.rows() / 2, all.rows() - 2 * horizon);
        int origins = all.rows() - horizon + 1 - first;
        List<Split> splits = new ArrayList<>();
        for (int part = STANDARD_PARTS - sufficientParts(sample, origins); part < STANDARD_PARTS; part++) {
            int from = first + origins * part / STANDARD_PARTS;
            int to = first + origins * (part + 1) / STANDARD_PARTS;
            if (from < to) {
                splits.add(new Split(List.of(all.range(0, from)), List.of(all.range(from, to + horizon - 1))));
            }
        }
        return new Folds(sample, splits, true);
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

    /** Returns whether each model is fitted to the past alone. */
    public boolean isInTimeOrder() {
        return inTimeOrder;
    }

    /** Returns whether a fold's training side is the head of the sample, in its order. */
    public boolean trainsOnHead(int fold) {
        List<Segment> side = training.get(fold).segments();
        return IntStream.range(0, side.size())
                .allMatch(i -> i < sample.segments().size()
                        && side.get(i).beginsLike(sample.segments().get(i)));
    }

    /** Returns how many rows some fold holds out. */
    public int heldOutRows() {
        return inTimeOrder
                ? sample.rows() - training.get(0).rows()
                : heldOut.stream().mapToInt(Sample::rows).sum();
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

    /** Returns the seasons of the state, in rows and shortest first. */
    public List<Integer> seasons() {
        return Seasons.of(sample, errorWeights);
    }

    /** Returns the factors on the squared errors in each double of the state, with which the mean scores 1. */
    public double[] errorWeights() {
        return errorWeights.clone();
    }

    /** Fits a recipe, with its lifting, to a fold's training side alone. One thread does it, so it repeats to the bit. */
    public KoopmanModel fit(Koopman recipe, int fold, Execution execution) {
        return passes.get(fold).fit(recipe, execution.withThreads(1).withProgress(Progress.NONE));
    }

    /** Returns how many of the standard parts of so many rows are worth scoring. */
    private static int sufficientParts(Sample sample, int rows) {
        double wanted =
                Math.min(AMPLE_ROWS, (double) AMPLE_VALUES / sample.schema().columns());
        return (int) Math.min(STANDARD_PARTS, Math.ceil(wanted / Math.max(1.0, (double) rows / STANDARD_PARTS)));
    }

    private static Folds lastParts(Sample sample, int parts, int used, OptionalInt period) {
        requireRows(sample, parts);
        return new Folds(
                sample,
                IntStream.range(parts - used, parts)
                        .mapToObj(part -> split(sample, part, parts, period))
                        .toList(),
                false);
    }

    private static void requireRows(Sample sample, int parts) {
        if (sample.rows() < 2 * parts) {
            throw new DataException("too few rows to validate: found " + sample.rows() + ", and "
                    + Wording.count(parts, "fold") + " need at least " + 2 * parts);
        }
    }

    private static Split split(Sample sample, int part, int parts, OptionalInt period) {
        List<Segment> inside = new ArrayList<>();
        List<Segment> outside = new ArrayList<>();
        List<Segment> segments = sample.segments();
        if (period.isPresent()) {
            Segment all = segments.get(0);
            int length = period.getAsInt();
            int end = 0;
            for (int first = 0; first + length * part / parts < all.rows(); first += length) {
                addRange(outside, all, end, first + length * part / parts);
                end = Math.min(all.rows(), first + length * (part + 1) / parts);
                addRange(inside, all, first + length * part / parts, end);
            }
            addRange(outside, all, end, all.rows());
            return new Split(outside, inside);
        }
        if (segments.size() >= EPISODES_TO_DEAL * parts && sample.typicalLength() * parts * 2 <= sample.rows()) {
            for (int i = 0; i < segments.size(); i++) {
                (i % parts == part ? inside : outside).add(segments.get(i));
            }
            return new Split(outside, inside);
        }
        int from = cut(sample, part, parts);
        int to = cut(sample, part + 1, parts);
        int first = 0;
        for (Segment segment : segments) {
            int low = Math.max(0, Math.min(segment.rows(), from - first));
            int high = Math.max(low, Math.min(segment.rows(), to - first));
            addRange(outside, segment, 0, low);
            addRange(inside, segment, low, high);
            addRange(outside, segment, high, segment.rows());
            first += segment.rows();
        }
        return new Split(outside, inside);
    }

    private static void addRange(List<Segment> side, Segment segment, int from, int to) {
        if (from < to) {
            side.add(segment.range(from, to));
        }
    }

    /** Returns the row at which a part begins: the nearest start of an episode, if that is within half a part. */
    private static int cut(Sample sample, int part, int parts) {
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
