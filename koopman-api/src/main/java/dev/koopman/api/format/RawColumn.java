package dev.koopman.api.format;

/** A column of a file, before it has a role. Immutable. */
public final class RawColumn {
    private final String name;
    private final Type type;
    private final String unit;

    /** What a column holds, and so which methods of a {@link Chunk} serve it. */
    public enum Type {
        /** Real numbers: {@link Chunk#numbers}. */
        REAL,
        /** Complex numbers: {@link Chunk#numbers} and {@link Chunk#imaginaryParts}. */
        COMPLEX,
        /** Labels, or dates as text: {@link Chunk#text}. */
        TEXT,
        /** Dates, with or without times: {@link Chunk#timestamp}. */
        TIMESTAMP,
        /** Nothing in any row. Such a column is left out, or counts as missing values. */
        EMPTY,
        /** Something that has no use here, such as images. Such a column is never read. */
        OTHER
    }

    private RawColumn(String name, Type type, String unit) {
        this.name = name;
        this.type = type;
        this.unit = unit;
    }

    /** Returns a column. Its name may be empty, or the same as another's. */
    public static RawColumn of(String name, Type type) {
        return new RawColumn(name, type, "");
    }

    /** Returns this column with a unit that the file states apart from the name. */
    public RawColumn withUnit(String stated) {
        return new RawColumn(name, type, stated);
    }

    /** Returns the name, or the empty string. */
    public String name() {
        return name;
    }

    /** Returns what the column holds. */
    public Type type() {
        return type;
    }

    /** Returns the unit, or the empty string. */
    public String unit() {
        return unit;
    }

    @Override
    public String toString() {
        return name + " " + type;
    }
}
