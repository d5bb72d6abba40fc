package dev.koopman.api.spec;

import dev.koopman.api.error.SpecException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A recursive-descent parser of one spec. */
final class SpecParser {
    /** Far beyond any real spec, these keep a damaged one from overflowing the stack. */
    private static final int MAX_DEPTH = 32;

    private static final int MAX_PARTS = 256;
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]*+");
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+");

    private final String text;
    private int position;
    private int depth;
    private int parts;

    SpecParser(String text) {
        this.text = text;
    }

    static void requireName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new SpecException("\"" + name + "\" is not a name: use a letter, then letters, digits, - or _");
        }
    }

    Spec parse() {
        Spec spec = chain();
        skipSpaces();
        if (position < text.length()) {
            throw expected("+, | or the end");
        }
        return spec;
    }

    private Spec chain() {
        if (++depth > MAX_DEPTH) {
            throw mistake("it nests deeper than the limit of " + MAX_DEPTH);
        }
        List<Spec> stages = joined('|', this::sum);
        depth--;
        return stages.size() == 1 ? stages.get(0) : new Spec.Chain(stages);
    }

    private Spec sum() {
        List<Spec> terms = joined('+', this::value);
        return terms.size() == 1 ? terms.get(0) : new Spec.Sum(terms);
    }

    private List<Spec> joined(char operator, Supplier<Spec> operand) {
        List<Spec> operands = new ArrayList<>(List.of(operand.get()));
        while (take(operator)) {
            if (++parts > MAX_PARTS) {
                throw mistake("it has more + and | than the limit of " + MAX_PARTS);
            }
            operands.add(operand.get());
        }
        return operands;
    }

    private Spec value() {
        if (take('(')) {
            Spec inner = chain();
            require(')', "a closing )");
            return inner;
        }
        if (take('[')) {
            List<Spec> items = new ArrayList<>();
            commaSeparated(']', () -> items.add(chain()));
            return new Spec.Sequence(items);
        }
        if (take('"') || take('\'')) {
            return quoted(text.charAt(position - 1));
        }
        String name = match(NAME);
        return name == null ? numeral() : call(name);
    }

    private Spec call(String name) {
        Map<String, Spec> arguments = new LinkedHashMap<>();
        if (take('(')) {
            commaSeparated(')', () -> {
                String key = match(NAME);
                if (key == null) {
                    throw expected("a parameter's name, as in " + name + "(key=value)");
                }
                require('=', "= after " + key);
                if (arguments.put(key, chain()) != null) {
                    throw mistake(key + " is given twice");
                }
            });
        }
        return new Spec.Call(name, arguments);
    }

    private void commaSeparated(char closing, Runnable item) {
        if (!take(closing)) {
            do {
                item.run();
            } while (take(','));
            require(closing, "a comma or " + closing);
        }
    }

    private Spec numeral() {
        double value = number("a name or a value");
        if (take('/')) {
            value /= number("a denominator");
        }
        if (!Double.isFinite(value)) {
            throw mistake("the number is not finite");
        }
        return new Spec.Numeral(value);
    }

    private double number(String wanted) {
        String digits = match(NUMBER);
        if (digits == null) {
            throw expected(wanted);
        }
        return Double.parseDouble(digits);
    }

    private Spec quoted(char quote) {
        StringBuilder value = new StringBuilder();
        while (position < text.length()) {
            char next = text.charAt(position++);
            if (next == quote) {
                return new Spec.Text(value.toString());
            }
            value.append(next == '\\' && position < text.length() ? text.charAt(position++) : next);
        }
        throw expected("a closing " + quote);
    }

    private @Nullable String match(Pattern pattern) {
        skipSpaces();
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher.group();
    }

    private boolean take(char wanted) {
        skipSpaces();
        boolean found = position < text.length() && text.charAt(position) == wanted;
        position += found ? 1 : 0;
        return found;
    }

    private void require(char wanted, String description) {
        if (!take(wanted)) {
            throw expected(description);
        }
    }

    private void skipSpaces() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }

    private SpecException expected(String wanted) {
        String found = position < text.length() ? "\"" + text.charAt(position) + "\"" : "the end";
        return mistake("found " + found + ", expected " + wanted);
    }

    private SpecException mistake(String what) {
        int from = Math.max(0, position - 60);
        int to = Math.min(text.length(), position + 30);
        String excerpt = (from > 0 ? "…" : "") + text.substring(from, to) + (to < text.length() ? "…" : "");
        return new SpecException("spec \"" + excerpt + "\", character " + (position + 1) + ": " + what);
    }
}
