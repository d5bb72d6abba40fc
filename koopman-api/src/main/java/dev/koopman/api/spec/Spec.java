package dev.koopman.api.spec;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A recipe as text, parsed: {@code name(key=value, ...)}, with {@code +} and {@code |} between observables. A value is a
 * number, a word, a quoted string, a list or a spec. {@code toString()} gives text that parses to an equal spec.
 */
public sealed interface Spec {
    /**
     * Parses a spec.
     *
     * @throws SpecException naming the position of the mistake
     */
    static Spec parse(String text) {
        return new SpecParser(text).parse();
    }

    /** Returns a bare name. */
    static Call named(String name) {
        return new Call(name, Map.of());
    }

    /**
     * A name with arguments. A word such as {@code true} is a name with none.
     *
     * @param name a letter, then letters, digits, hyphens and underscores
     * @param arguments the values by key, in the order in which they print
     */
    record Call(String name, Map<String, Spec> arguments) implements Spec {
        /** Checks the names and copies the map. */
        public Call {
            SpecParser.requireName(name);
            arguments.keySet().forEach(SpecParser::requireName);
            arguments = Collections.unmodifiableMap(new LinkedHashMap<>(arguments));
        }

        /** Returns this call with one argument set. */
        public Call with(String key, Spec value) {
            Map<String, Spec> changed = new LinkedHashMap<>(arguments);
            changed.put(key, value);
            return new Call(name, changed);
        }

        @Override
        public String toString() {
            return arguments.isEmpty()
                    ? name
                    : arguments.entrySet().stream()
                            .map(argument -> argument.getKey() + "=" + argument.getValue())
                            .collect(Collectors.joining(", ", name + "(", ")"));
        }
    }

    /**
     * {@code a + b}: dictionaries side by side.
     *
     * @param parts at least two; one that is itself a sum is spliced in
     */
    record Sum(List<Spec> parts) implements Spec {
        /** Flattens the parts. */
        public Sum {
            parts = parts.stream()
                    .flatMap(part -> part instanceof Sum sum ? sum.parts.stream() : Stream.of(part))
                    .toList();
            if (parts.size() < 2) {
                throw new SpecException("+ needs two sides");
            }
        }

        @Override
        public String toString() {
            return parts.stream()
                    .map(part -> part instanceof Chain ? "(" + part + ")" : part.toString())
                    .collect(Collectors.joining(" + "));
        }
    }

    /**
     * {@code a | b}: each stage's output feeds the next.
     *
     * @param stages at least two; one that is itself a chain is spliced in
     */
    record Chain(List<Spec> stages) implements Spec {
        /** Flattens the stages. */
        public Chain {
            stages = stages.stream()
                    .flatMap(stage -> stage instanceof Chain chain ? chain.stages.stream() : Stream.of(stage))
                    .toList();
            if (stages.size() < 2) {
                throw new SpecException("| needs two sides");
            }
        }

        @Override
        public String toString() {
            return stages.stream().map(Spec::toString).collect(Collectors.joining(" | "));
        }
    }

    /**
     * A number, written in decimal or as a fraction such as {@code 8/3}.
     *
     * @param value a finite number
     */
    record Numeral(double value) implements Spec {
        /** Checks that the value is finite. */
        public Numeral {
            if (!Double.isFinite(value)) {
                throw new SpecException("a number in a spec must be finite, not " + value);
            }
            value += 0.0; // Negative zero prints as 0, so it must equal it.
        }

        @Override
        public String toString() {
            return Wording.exact(value);
        }
    }

    /**
     * A string in double or single quotes, in which a backslash protects the next character.
     *
     * @param value the text between the quotes
     */
    record Text(String value) implements Spec {
        @Override
        public String toString() {
            return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
        }
    }

    /**
     * A list in square brackets.
     *
     * @param items the values
     */
    record Sequence(List<Spec> items) implements Spec {
        /** Copies the list. */
        public Sequence {
            items = List.copyOf(items);
        }

        @Override
        public String toString() {
            return items.toString();
        }
    }
}
