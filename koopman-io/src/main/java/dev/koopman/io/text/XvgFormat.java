package dev.koopman.io.text;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.spec.Declaration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The xvg files of GROMACS and Grace: columns of numbers, named by the label of the x axis and by the legends. */
public final class XvgFormat extends TextDialect {
    private static final Declaration DECLARATION = Declaration.of("xvg", "the xvg files of GROMACS and Grace");
    private static final Pattern SIGNATURE = Pattern.compile("(?m)^@ *(title +\"|xaxis +label|TYPE +xy)");
    private static final Pattern NAME = Pattern.compile(
            "@\\s*(?:([xy])axis\\s+label|s(\\d{1,6})\\s+legend|legend\\s+string\\s+(\\d{1,6}))\\s+\"(.*)\"");

    private XvgFormat() {
        super(DECLARATION);
    }

    @Override
    public List<String> extensions() {
        return List.of("xvg");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        return extension.equals("xvg") || SIGNATURE.matcher(start(head)).find();
    }

    @Override
    TextLayout layout(TextSource text, Encoding encoding, long bytes, TextOptions options) throws IOException {
        Map<Integer, String> names = new HashMap<>();
        String yLabel = "";
        long firstRow = 0;
        int width = 0;
        try (Records lines = new Records(text.open(), Records.SPACES)) {
            for (; firstRow == 0 && lines.next(); lines.release()) {
                Progress.checkInterrupt();
                String line = lines.wholeLine().strip();
                Matcher name = NAME.matcher(line);
                if (!name.matches()) {
                    firstRow = lines.count() == 0 || lines.isComment() || line.startsWith("@") ? 0 : lines.line();
                    width = lines.count();
                } else if ("y".equals(name.group(1))) {
                    yLabel = name.group(4);
                } else {
                    String set = name.group(2) != null ? name.group(2) : name.group(3);
                    names.put(set == null ? 0 : Integer.parseInt(set) + 1, name.group(4));
                }
            }
        }
        if (width == 2 && !yLabel.startsWith("(")) {
            names.putIfAbsent(1, yLabel);
        }
        String header = IntStream.range(0, width)
                .mapToObj(column -> names.getOrDefault(column, ""))
                .map(name -> '"' + name.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(" "));
        boolean named = names.values().stream().anyMatch(name -> !name.isBlank()) && firstRow > 1;
        int headerLine = named ? (int) Math.min(firstRow - 1, Integer.MAX_VALUE) : 0;
        TextOptions spaced = options.withDelimiter(Records.SPACES);
        return TextLayout.of(
                text.rewritten(() -> new Lines(headerLine, header)),
                encoding,
                bytes,
                named ? spaced.withHeaderLine(headerLine) : spaced.withHeader(false));
    }

    private static final class Lines implements TextSource.LineRule {
        private final int headerLine;
        private final String header;
        private boolean ended;

        Lines(int headerLine, String header) {
            this.headerLine = headerLine;
            this.header = header;
        }

        @Override
        public String rewrite(long number, String line) {
            String text = line.strip();
            ended |= text.equals("&");
            if (text.isEmpty() || "@#&".indexOf(text.charAt(0)) >= 0) {
                return number == headerLine ? header : "#";
            }
            if (ended) {
                throw new DataException("line " + number + " starts a second data set: save each as a file");
            }
            return line;
        }
    }

    /** Offers {@code xvg}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new XvgFormat());
        }
    }
}
