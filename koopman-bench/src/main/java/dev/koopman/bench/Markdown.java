package dev.koopman.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Prints a table to standard output, each row as soon as it is measured. */
final class Markdown {
    private Markdown() {}

    static void header(List<String> titles) {
        row(titles);
        row(Collections.nCopies(titles.size(), "---"));
    }

    static void row(List<String> cells) {
        System.out.println(cells.stream()
                .map(cell -> cell.replace("|", "\\|").replace('\n', ' '))
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    /** Rounds to three digits. */
    static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    static String time(double seconds) {
        return inUnits(seconds * 1e9, 1000, List.of("ns", "µs", "ms", "s"));
    }

    static String time(Timing timing) {
        String best = time(timing.best());
        return timing.percentile99() > 0 ? best + " (p99 " + time(timing.percentile99()) + ")" : best;
    }

    static String bytes(double bytes) {
        return inUnits(Math.rint(bytes), 1024, List.of("B", "KiB", "MiB", "GiB"));
    }

    private static String inUnits(double value, double step, List<String> units) {
        return value < step || units.size() == 1
                ? number(value) + " " + units.get(0)
                : inUnits(value / step, step, units.subList(1, units.size()));
    }
}
