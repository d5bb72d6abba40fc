package dev.koopman.analytics.runs;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A free run along measured rows.
 *
 * @param segment the rows
 * @param start the last row that the model is given
 * @param steps the rows that it predicts
 */
public record Run(Segment segment, int start, int steps) {
    /**
     * Returns runs that cover the segments, thinned evenly where they would take more steps than allowed.
     *
     * @param startRows the rows at the head of each segment that are never predicted
     * @param stride the rows from one start to the next
     */
    public static List<Run> over(List<Segment> segments, int startRows, int horizon, int stride, long maxSteps) {
        List<Run> all = new ArrayList<>();
        for (Segment segment : segments) {
            for (int start = startRows - 1; start + 1 < segment.rows(); start += stride) {
                int left = segment.rows() - 1 - start;
                all.add(new Run(segment, start, Math.min(horizon, left)));
                if (left <= horizon) {
                    break;
                }
            }
        }
        long steps = all.stream().mapToLong(Run::steps).sum();
        if (steps <= maxSteps) {
            return all;
        }
        int kept = (int) Math.ceil((double) all.size() * maxSteps / steps);
        return IntStream.range(0, kept)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / kept)))
                .toList();
    }

    /** Returns up to {@code count} runs of exactly this many steps, with starts spread evenly over all that there are. */
    public static List<Run> spread(List<Segment> segments, int startRows, int steps, int count) {
        long possible = segments.stream()
                .mapToLong(segment -> Math.max(0, segment.rows() - startRows - steps + 1))
                .sum();
        long taken = Math.min(count, possible);
        List<Run> runs = new ArrayList<>();
        long before = 0;
        for (Segment segment : segments) {
            long end = before + Math.max(0, segment.rows() - startRows - steps + 1);
            while (runs.size() < taken && runs.size() * possible / taken < end) {
                runs.add(new Run(segment, (int) (startRows - 1 + runs.size() * possible / taken - before), steps));
            }
            before = end;
        }
        return runs;
    }
}
