package dev.koopman.io.text;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.table.Roles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * LabVIEW's measurement files. A file header is followed by segments, each with a header, a line of names that starts
 * with X_Value, and rows. The rows have no column of times, one, or one for each channel.
 */
public final class LvmFormat extends TextDialect {
    private static final Declaration DECLARATION = Declaration.of("lvm", "LabVIEW's measurement files");
    private static final String X_VALUE = "X_Value";

    private LvmFormat() {
        super(DECLARATION);
    }

    @Override
    public List<String> extensions() {
        return List.of("lvm");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        return start(head).replace("\uFEFF", "").startsWith("LabVIEW Measurement");
    }

    @Override
    TextLayout layout(TextSource text, Encoding encoding, long bytes, TextOptions options) throws IOException {
        return TextLayout.of(
                text.rewritten(Lines::new),
                encoding,
                bytes,
                options.withDelimiter('\t').withHeader(true));
    }

    /** Makes one table of the time, the channels and, where segments have headers, an episode for each new start. */
    private static final class Lines implements TextSource.LineRule {
        private static final Set<String> KEYS =
                Set.of("X_Columns", "Multi_Headings", "Samples", "X_Dimension", "X0", "Delta_X");

        private final Map<String, List<String>> header = new HashMap<>();
        private String separator = "\t";
        private List<String> names = List.of();
        private int[] channels = {};
        private boolean inRows;
        private boolean inSpecialBlock;
        private long row;
        private double lastTime = Double.NaN;
        private int episode = 1;

        @Override
        public String rewrite(long number, String line) {
            separator = line.startsWith("Separator,") ? "," : separator;
            List<String> cells = Arrays.stream(line.split(separator, Records.MAX_COLUMNS))
                    .map(String::strip)
                    .toList();
            String key = cells.get(0);
            inSpecialBlock = key.equals("***Start_Special***") || (inSpecialBlock && !key.equals("***End_Special***"));
            if (inSpecialBlock || key.startsWith("***") || cells.stream().allMatch(String::isEmpty)) {
                return "#";
            }
            if (key.equals(X_VALUE)) {
                return names(number, cells);
            }
            if (inRows && (key.isEmpty() || !Character.isLetter(key.charAt(0)) || CellRules.isMissing(key))) {
                return row(number, cells);
            }
            if (inRows && !is("Multi_Headings", "Yes")) {
                throw new DataException("line " + number + " is no row of samples: " + CellRules.quoted(line));
            }
            inRows = false;
            if (KEYS.contains(key)) {
                header.put(key, cells);
            }
            return "#";
        }

        private String names(long number, List<String> cells) {
            inRows = true;
            row = 0;
            boolean first = names.isEmpty();
            if (!first && !names.equals(cells)) {
                throw new DataException(
                        "line " + number + " starts a segment with other channels: save each as a file");
            }
            names = cells;
            channels = IntStream.range(1, cells.size())
                    .filter(column -> !List.of(X_VALUE, "Comment", "").contains(cells.get(column)))
                    .toArray();
            if (!is("X_Columns", "Multi")
                    && IntStream.of(channels)
                                    .filter(column -> !fact("Samples", column).equals("0"))
                                    .mapToObj(column -> fact("Delta_X", column))
                                    .filter(step -> !step.isEmpty())
                                    .distinct()
                                    .count()
                            > 1) {
                throw differentTimes(number);
            }
            String time =
                    fact("X_Dimension", 1).isEmpty() || is("X_Dimension", "Time") ? "Time (s)" : fact("X_Dimension", 1);
            return first ? join(time, cells, Roles.EPISODE) : "#";
        }

        private String row(long number, List<String> given) {
            List<String> cells =
                    given.stream().map(cell -> cell.replace(',', '.')).toList();
            for (int column = 1; column < Math.min(cells.size(), names.size()); column++) {
                if (names.get(column).equals(X_VALUE)
                        && !cells.get(column).isEmpty()
                        && !cells.get(column).equals(cells.get(0))) {
                    throw differentTimes(number);
                }
            }
            String time = cells.get(0);
            if (is("X_Columns", "No")) {
                time = NumberText.format(number("X0", number) + (double) row * number("Delta_X", number));
            }
            double now = NumberText.parse(time).orElse(Double.NaN);
            episode += row++ == 0 && now <= lastTime ? 1 : 0;
            lastTime = now;
            return join(time, cells, Integer.toString(episode));
        }

        private String join(String time, List<String> cells, String label) {
            StringJoiner line = new StringJoiner("\t").add(time);
            IntStream.of(channels).forEach(column -> line.add(column < cells.size() ? cells.get(column) : ""));
            return (is("Multi_Headings", "Yes") ? line.add(label) : line).toString();
        }

        private double number(String key, long line) {
            return NumberText.parse(fact(key, 1).replace(',', '.'))
                    .orElseThrow(() -> new DataException("line " + line + " has no time, and its header no " + key));
        }

        private boolean is(String key, String value) {
            return fact(key, 1).equals(value);
        }

        private String fact(String key, int column) {
            List<String> cells = header.getOrDefault(key, List.of());
            return column < cells.size() ? cells.get(column) : "";
        }

        private static DataException differentTimes(long line) {
            return new DataException(
                    "line " + line + ": the channels have different times. Save those of each rate as a file");
        }
    }

    /** Offers {@code lvm}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new LvmFormat());
        }
    }
}
