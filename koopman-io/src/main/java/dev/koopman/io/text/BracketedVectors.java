package dev.koopman.io.text;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers in brackets, such as (1 2 3) or "[1, 2]", of which each is a column. */
final class BracketedVectors implements TextSource.LineRule {
    private static final Pattern BETWEEN = Pattern.compile("[\\s,;()\\[\\]]+");

    /** Where semicolons part the numbers, a comma is their decimal mark. */
    private static final Pattern BETWEEN_WITH_COMMAS = Pattern.compile("[\\s;()\\[\\]]+");

    private static final Pattern NUMBER = Pattern.compile("(?i)[-+]?([.,]?\\d[\\d.,]*(e[-+]?\\d+)?|nan|inf)");
    private static final Pattern COMMENT_MARK = Pattern.compile("\\s*[#%/]*");

    /** Stands for a vector in a row, before its length. */
    private static final String PLACEHOLDER = "\uFFFC";

    private final char delimiter;

    /** How many columns each cell of a row makes. */
    private final List<Integer> lengths;

    /** Takes the delimiter between a row's cells, and a row. */
    BracketedVectors(char delimiter, String row) {
        this.delimiter = delimiter == Records.NONE ? '\t' : delimiter;
        lengths = cells(replace(row, numbers -> PLACEHOLDER + numbers.size())).stream()
                .map(cell -> cell.matches(PLACEHOLDER + "\\d{1,7}") ? Integer.parseInt(cell.substring(1)) : 1)
                .toList();
    }

    /** Returns a line with a single number in place of each vector. */
    static String collapsed(String line) {
        return replace(line, numbers -> "0");
    }

    char delimiter() {
        return delimiter;
    }

    /** Spreads a row's vectors, or numbers the names above them. */
    @Override
    public String rewrite(long number, String line) {
        String spread = replace(line, numbers -> String.join(String.valueOf(delimiter), numbers));
        Matcher mark = COMMENT_MARK.matcher(line);
        if (!spread.equals(line) || !mark.lookingAt()) {
            return spread;
        }
        List<String> names = cells(line.substring(mark.end()));
        if (names.size() != lengths.size() || names.stream().anyMatch(NUMBER.asMatchPredicate())) {
            return line;
        }
        StringJoiner numbered = new StringJoiner(String.valueOf(delimiter), mark.group(), "");
        String quote = mark.group().isBlank() ? "\"" : "";
        for (int cell = 0; cell < names.size(); cell++) {
            for (int k = 1; k <= lengths.get(cell); k++) {
                numbered.add(quote + names.get(cell) + (lengths.get(cell) > 1 ? "_" + k : "") + quote);
            }
        }
        return numbered.toString();
    }

    private List<String> cells(String line) {
        return Records.split(line, delimiter);
    }

    private static String replace(String line, Function<List<String>, String> replacement) {
        StringBuilder result = new StringBuilder();
        int done = 0;
        int start = 0;
        int depth = 0;
        for (int p = 0; p < line.length(); p++) {
            char c = line.charAt(p);
            if (c == '(' || c == '[') {
                start = depth++ == 0 ? p : start;
            } else if ((c == ')' || c == ']') && depth > 0 && --depth == 0) {
                String inside = line.substring(start, p);
                List<String> numbers = (inside.contains(";") ? BETWEEN_WITH_COMMAS : BETWEEN)
                        .splitAsStream(inside)
                        .filter(part -> !part.isEmpty())
                        .toList();
                // A single number in brackets may be a negative amount.
                if (numbers.size() > 1 && numbers.stream().allMatch(NUMBER.asMatchPredicate())) {
                    int quotes = start > done && line.charAt(start - 1) == '"' && line.startsWith("\"", p + 1) ? 1 : 0;
                    result.append(line, done, start - quotes).append(replacement.apply(numbers));
                    done = p + 1 + quotes;
                }
            }
        }
        return result.append(line, done, line.length()).toString();
    }
}
