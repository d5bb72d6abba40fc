package dev.koopman.io.text;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Cuts a line into a name or a unit for each column, where its delimiters alone do not. */
final class ColumnHeads {
    /** Whether a line holds units is told from so many of its cells. */
    private static final int SAMPLE = 50;

    private static final Pattern QUOTED_OR_WORD = Pattern.compile("\"([^\"]*)\"|[^\\s,()\\[\\]\"]+");

    /** What may lead up to the names at the end of a comment. A word for the time is the first of them. */
    private static final Pattern LEAD =
            Pattern.compile("(?i)[:=]\\s|\\b(fields|columns|names|variables)\\b\\s*[:=]?|\\s(?=time\\b)");

    /** Only so many leads in a comment are tried. */
    private static final int MAX_LEADS = 8;

    private ColumnHeads() {}

    static boolean areUnits(List<String> cells) {
        List<String> filled =
                cells.stream().filter(cell -> !cell.isEmpty()).limit(SAMPLE).toList();
        return 2 * filled.stream().filter(UnitLabels::isInRowOfUnits).count() > filled.size();
    }

    /** Returns the names above aligned columns, which may hold single spaces, or none if they do not add up. */
    static List<String> aligned(String text, List<String> words, int width) {
        return Stream.of(
                        words,
                        List.of(text.split("\\s+(?![\\s(\\[])")),
                        List.of(text.split("\\s{2,}|\t")),
                        text.matches("(?s).*[\",].*|[(\\[].*")
                                ? QUOTED_OR_WORD
                                        .matcher(text)
                                        .results()
                                        .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
                                        .toList()
                                : words)
                .filter(cells -> cells.size() == width)
                .findFirst()
                .orElse(List.of());
    }

    /** Returns the names that a comment is, or ends in; or none. */
    static List<String> ofComment(String comment, char delimiter, int width) {
        String whole = comment.replaceFirst("^\\W*?[#%/]+", "").strip();
        CellKinds kinds = new CellKinds();
        return Stream.concat(
                        LEAD.matcher(whole)
                                .results()
                                .limit(MAX_LEADS)
                                .map(lead -> whole.substring(lead.end()).strip())
                                .filter(end -> delimiter == Records.SPACES || !isWithinFirstName(whole, end)),
                        Stream.of(whole))
                .map(text -> delimiter == Records.SPACES || text.indexOf(delimiter) < 0
                        ? aligned(text, List.of(text.split(",?\\s+")), width)
                        : Records.split(text, delimiter))
                .filter(cells -> cells.size() == width
                        && cells.stream().noneMatch(cell -> kinds.kind(cell).isValue())
                        && cells.stream().anyMatch(cell -> cell.chars().anyMatch(Character::isLetter)))
                .findFirst()
                .orElse(List.of());
    }

    /** Takes the brackets from around all names, or groups of them, or each. */
    static List<String> unbracketed(List<String> names) {
        if (!areAllBracketed(names)) {
            return names.stream()
                    .map(name -> name.matches("[(\\[][^)\\]]*|[^(\\[]*[)\\]]") && isGrouped(names)
                            ? name.replaceAll("^[(\\[\"]+|[)\\]\"]+$", "")
                            : name)
                    .toList();
        }
        return names.stream()
                .map(name -> name.substring(1, name.length() - 1).strip())
                .toList();
    }

    private static boolean areAllBracketed(List<String> names) {
        return names.stream().allMatch(name -> name.matches("[(\\[][^()\\[\\]]+[)\\]]"));
    }

    private static boolean isGrouped(List<String> names) {
        return names.stream().limit(SAMPLE).anyMatch(name -> name.matches("[(\\[][^)\\]]*"));
    }

    /** In "elapsed time,x" the delimiter shows that the first name has two words. */
    private static boolean isWithinFirstName(String whole, String end) {
        return end.toLowerCase(Locale.ROOT).startsWith("time")
                && !whole.substring(0, whole.length() - end.length()).strip().matches("(?s).*[:=]");
    }
}
