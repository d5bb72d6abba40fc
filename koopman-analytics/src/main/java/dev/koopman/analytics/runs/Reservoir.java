package dev.koopman.analytics.runs;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Keeps a bounded number of a source's rows, as long stretches drawn evenly from all of it. The draw depends on the
 * episodes' lengths alone, and not on how the source cuts them into blocks.
 */
final class Reservoir implements Consumer<Block> {
    private static final int STRETCHES = 16;
    private static final int SHORTEST_STRETCH = 64;

    private final Schema schema;
    private final int capacity;
    private final double[][] buffer;
    private final Random priorities = new Random(0);
    private final PriorityQueue<Stretch> kept =
            new PriorityQueue<>(Comparator.comparingDouble(Stretch::priority).reversed());
    private String label = "";
    private int filled;
    private long keptRows;
    private long rows;
    private long episodeRows;

    /** {@code first} counts the rows before it in the whole source, and {@code continues} says if any are its episode's. */
    private record Stretch(Segment segment, String label, long first, boolean continues, double priority) {}

    Reservoir(Schema schema, int capacity) {
        this.schema = schema;
        this.capacity = capacity;
        buffer = new double[schema.columns()][Math.min(capacity, Math.max(SHORTEST_STRETCH, capacity / STRETCHES))];
    }

    @Override
    public void accept(Block block) {
        if (block.startsEpisode()) {
            flush();
            label = block.episode();
            episodeRows = 0;
        }
        for (int from = 0; from < block.rows(); ) {
            Progress.checkInterrupt();
            int count = Math.min(block.rows() - from, buffer[0].length - filled);
            block.copy(from, count, buffer, filled);
            from += count;
            filled += count;
            if (filled == buffer[0].length) {
                flush();
            }
        }
    }

    /** Returns the rows that have been read. */
    long rows() {
        return rows + filled;
    }

    /** Returns what was kept, in order, with neighbouring stretches joined again. */
    List<Segment> finish() {
        flush();
        List<Stretch> ordered =
                kept.stream().sorted(Comparator.comparingLong(Stretch::first)).toList();
        List<Segment> segments = new ArrayList<>();
        for (int from = 0, to = 1; from < ordered.size(); from = to++) {
            while (to < ordered.size() && follows(ordered.get(to), ordered.get(to - 1))) {
                to++;
            }
            segments.add(join(ordered.subList(from, to)));
        }
        return segments;
    }

    private static boolean follows(Stretch later, Stretch earlier) {
        return later.continues && later.first == earlier.first + earlier.segment.rows();
    }

    private Segment join(List<Stretch> stretches) {
        if (stretches.size() == 1) {
            return stretches.get(0).segment;
        }
        int length = stretches.stream().mapToInt(each -> each.segment.rows()).sum();
        double[][] columns = new double[buffer.length][length];
        int at = 0;
        for (Stretch stretch : stretches) {
            stretch.segment.block().copy(0, stretch.segment.rows(), columns, at);
            at += stretch.segment.rows();
        }
        return new Segment(stretches.get(0).label, columns, 0, length);
    }

    private void flush() {
        if (filled == 0) {
            return;
        }
        requireFinite();
        double[][] columns = new double[buffer.length][];
        Arrays.setAll(columns, column -> Arrays.copyOf(buffer[column], filled));
        kept.add(new Stretch(
                new Segment(label, columns, 0, filled), label, rows, episodeRows > 0, priorities.nextDouble()));
        keptRows += filled;
        rows += filled;
        episodeRows += filled;
        filled = 0;
        while (keptRows > capacity) {
            keptRows -= kept.remove().segment.rows();
        }
    }

    /** The last row may end its episode, where the input has no effect. */
    private void requireFinite() {
        for (int place = 0; place < schema.channels().width(); place++) {
            int checked = place < schema.channels().stateWidth() ? filled : filled - 1;
            for (int row = 0; row < checked; row++) {
                if (!Double.isFinite(buffer[place][row])) {
                    throw new DataException("episode " + label + ", row " + (episodeRows + row + 1) + ": "
                            + schema.channels().nameAt(place) + " is missing or not finite");
                }
            }
        }
    }
}
