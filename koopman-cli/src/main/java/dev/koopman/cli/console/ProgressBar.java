package dev.koopman.cli.console;

import dev.koopman.api.data.Progress;
import java.io.PrintWriter;
import java.util.function.LongSupplier;

/** One line of a terminal, redrawn in place. Work that ends soon never shows it. */
final class ProgressBar implements Progress {
    private static final long FIRST_NANOS = 500_000_000;
    private static final long REDRAW_NANOS = 100_000_000;
    private static final int CELLS = 20;
    private static final int LONGEST_STAGE = 30;

    private final PrintWriter screen;
    private final LongSupplier clock;
    private final long started;
    private volatile boolean open;
    private long due;
    private boolean shown;

    ProgressBar(PrintWriter screen, boolean open, LongSupplier clock) {
        this.screen = screen;
        this.open = open;
        this.clock = clock;
        started = clock.getAsLong();
        due = FIRST_NANOS;
    }

    @Override
    public void update(String stage, long done, long total) {
        if (open) {
            draw(stage, done, total);
        }
    }

    /** Empties the line, for other text. */
    synchronized void clear() {
        if (shown) {
            show("");
        }
    }

    /** Empties the line for good. */
    synchronized void close() {
        open = false;
        clear();
    }

    private synchronized void draw(String stage, long done, long total) {
        long elapsed = clock.getAsLong() - started;
        if (!open || elapsed < due) {
            return;
        }
        due = elapsed + REDRAW_NANOS;
        String amount = done > 0 ? Figures.whole(done) : "...";
        if (total > 0) {
            double share = Math.max(0, Math.min(1, (double) done / total));
            int filled = (int) (share * CELLS);
            amount = "[" + "#".repeat(filled) + "-".repeat(CELLS - filled) + "] " + (int) (100 * share) + "%";
        }
        String name = SafeWriter.inline(stage);
        show(name.substring(0, Math.min(LONGEST_STAGE, name.length())) + " " + amount + "  " + elapsed / 1_000_000_000
                + " s");
    }

    private void show(String line) {
        screen.print("\r" + line + "\033[K");
        screen.flush();
        shown = !line.isEmpty();
    }
}
