package dev.koopman.api.saving;

import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A fitted thing as plain values: a kind, a version, and named numbers, texts, arrays and children. It names no Java
 * class. Immutable. Asking for a value that is absent or of the wrong form raises {@link ModelFileException}, so a
 * decoder need not check for a damaged file itself.
 */
public final class SavedPart {
    private final String kind;
    private final int version;
    private final Map<String, Double> numbers;
    private final Map<String, String> texts;
    private final Map<String, List<String>> textLists;
    private final Map<String, Matrix> arrays;
    private final Map<String, List<SavedPart>> children;

    private SavedPart(Builder builder) {
        kind = builder.kind;
        version = builder.version;
        numbers = frozen(builder.numbers);
        texts = frozen(builder.texts);
        textLists = frozen(builder.textLists);
        arrays = frozen(builder.arrays);
        children = frozen(builder.children);
    }

    /**
     * Starts a part. A kind's versions count from 1. Raise the version when an older reader would misread the part, and
     * keep reading the older ones.
     */
    public static Builder builder(String kind, int version) {
        return new Builder(kind, version);
    }

    /** Returns the name by which its decoder is found. */
    public String kind() {
        return kind;
    }

    /** Returns the version of its kind. */
    public int version() {
        return version;
    }

    /**
     * Refuses a part of another kind, or one from a newer release than the reader. A decoder starts with this, and
     * then reads each {@link #version()} from 1 to the newest.
     */
    public void require(String expectedKind, int newestVersion) {
        if (!kind.equals(expectedKind)) {
            throw new ModelFileException("found a part of kind \"" + kind + "\" in place of \"" + expectedKind + "\"");
        }
        if (version < 1) {
            throw damaged("its version is " + version);
        }
        if (version > newestVersion) {
            throw new ModelFileException("the part \"" + kind + "\" has version " + version
                    + ", and this release reads up to version " + newestVersion + ": use a newer release");
        }
    }

    /** Returns a number. */
    public double number(String name) {
        return required(numbers, name);
    }

    /** Returns a number that must be whole, from 0 to 2^53. */
    public long count(String name) {
        double value = number(name);
        if (!(value >= 0 && value <= 0x1p53 && value == Math.rint(value))) {
            throw damaged(name + " is " + value + ", not a count");
        }
        return (long) value;
    }

    /** Returns a number that must be whole and fit an {@code int}. */
    public int integer(String name) {
        double value = number(name);
        if (value != (int) value) {
            throw damaged(name + " is " + value + ", not a whole number");
        }
        return (int) value;
    }

    /** Returns a flag, which is stored as the number 0 or 1. */
    public boolean flag(String name) {
        double value = number(name);
        if (value != 0 && value != 1) {
            throw damaged(name + " is " + value + ", not 0 or 1");
        }
        return value == 1;
    }

    /** Returns a text. */
    public String text(String name) {
        return required(texts, name);
    }

    /** Returns a constant, which is stored as its name in lower case with hyphens. */
    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        return ValueType.choice(type)
                .read(new Spec.Text(text(name)))
                .orElseThrow(() -> damaged(name + " has the unknown value \"" + text(name) + "\""));
    }

    /** Returns a list of texts. */
    public List<String> textList(String name) {
        return required(textLists, name);
    }

    /** Returns an array. */
    public Matrix array(String name) {
        return required(arrays, name);
    }

    /** Returns an array that must have this shape. */
    public Matrix array(String name, int rows, int columns) {
        Matrix array = array(name);
        if (array.rows() != rows || array.columns() != columns) {
            throw damaged(name + " is " + array.shape() + ", not " + rows + " × " + columns);
        }
        return array;
    }

    /** Returns the one child under a name. */
    public SavedPart child(String name) {
        List<SavedPart> parts = children(name);
        if (parts.size() != 1) {
            throw damaged("it has " + parts.size() + " parts named " + name + ", not one");
        }
        return parts.get(0);
    }

    /** Returns the children under a name. */
    public List<SavedPart> children(String name) {
        return required(children, name);
    }

    /** Returns all children, sorted by name. */
    public Map<String, List<SavedPart>> children() {
        return children;
    }

    /** Returns all numbers, sorted by name. They may be infinite or NaN. */
    public Map<String, Double> numbers() {
        return numbers;
    }

    /** Returns all texts, sorted by name. */
    public Map<String, String> texts() {
        return texts;
    }

    /** Returns all lists of texts, sorted by name. */
    public Map<String, List<String>> textLists() {
        return textLists;
    }

    /** Returns all arrays, sorted by name. */
    public Map<String, Matrix> arrays() {
        return arrays;
    }

    /** Returns the exception to throw where this part's values contradict each other. */
    public ModelFileException damaged(String what) {
        return new ModelFileException("the part \"" + kind + "\" is damaged: " + what);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SavedPart that
                && kind.equals(that.kind)
                && version == that.version
                && numbers.equals(that.numbers)
                && texts.equals(that.texts)
                && textLists.equals(that.textLists)
                && arrays.equals(that.arrays)
                && children.equals(that.children);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, version, numbers, texts, textLists, arrays, children);
    }

    @Override
    public String toString() {
        return kind + " " + version + " " + numbers + texts + arrays.keySet() + children;
    }

    private <T> T required(Map<String, T> values, String name) {
        T value = values.get(name);
        if (value == null) {
            throw damaged(name + " is missing");
        }
        return value;
    }

    private static <T> Map<String, T> frozen(Map<String, T> values) {
        return Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** Collects a part's values. Their names are a letter followed by letters, digits, hyphens and underscores. */
    public static final class Builder {
        private final String kind;
        private final int version;
        private final Map<String, Double> numbers = new HashMap<>();
        private final Map<String, String> texts = new HashMap<>();
        private final Map<String, List<String>> textLists = new HashMap<>();
        private final Map<String, Matrix> arrays = new HashMap<>();
        private final Map<String, List<SavedPart>> children = new HashMap<>();

        private Builder(String kind, int version) {
            this.kind = Spec.named(kind).name();
            this.version = version;
        }

        /** Adds a number. */
        public Builder number(String name, double value) {
            return put(numbers, name, value);
        }

        /** Adds a flag. */
        public Builder flag(String name, boolean value) {
            return number(name, value ? 1 : 0);
        }

        /** Adds a text. */
        public Builder text(String name, String value) {
            return put(texts, name, value);
        }

        /** Adds a constant, as its name in lower case with hyphens. That name is then part of the format. */
        public <E extends Enum<E>> Builder choice(String name, E value) {
            return text(
                    name,
                    ValueType.choice(value.getDeclaringClass()).write(value).toString());
        }

        /** Adds a list of texts. */
        public Builder textList(String name, List<String> values) {
            return put(textLists, name, List.copyOf(values));
        }

        /** Adds an array. */
        public Builder array(String name, Matrix values) {
            return put(arrays, name, values);
        }

        /** Adds one child. */
        public Builder child(String name, SavedPart part) {
            return children(name, List.of(part));
        }

        /** Adds any number of children under one name. */
        public Builder children(String name, List<SavedPart> parts) {
            return put(children, name, List.copyOf(parts));
        }

        /** Returns the part. */
        public SavedPart build() {
            return new SavedPart(this);
        }

        private <T> Builder put(Map<String, T> values, String name, T value) {
            values.put(Spec.named(name).name(), value);
            return this;
        }
    }
}
