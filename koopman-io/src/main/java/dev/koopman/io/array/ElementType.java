package dev.koopman.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The types of stored numbers, by NumPy's letter and their size in bytes. */
public enum ElementType {
    B1,
    I1,
    I2,
    I4,
    I8,
    U1,
    U2,
    U4,
    U8,
    F2,
    F4,
    F8,
    C8,
    C16;

    private final int size = Integer.parseInt(name().substring(1));

    /** Finds a type by NumPy's name for it, such as {@code <f8} or {@code i2}. */
    public static Optional<ElementType> of(String description) {
        int start = !description.isEmpty() && "<>|=".indexOf(description.charAt(0)) >= 0 ? 1 : 0;
        return Arrays.stream(values())
                .filter(type -> description.substring(start).equals(type.name().toLowerCase(Locale.ROOT)))
                .findFirst();
    }

    int size() {
        return size;
    }

    boolean isComplex() {
        return this == C8 || this == C16;
    }

    boolean isInteger() {
        return compareTo(U8) <= 0;
    }

    /** Returns the type that reads the same bits without a sign. */
    ElementType unsigned() {
        return switch (this) {
            case I1 -> U1;
            case I2 -> U2;
            case I4 -> U4;
            case I8 -> U8;
            default -> this;
        };
    }

    /** Returns the value, or the part of a complex one, that starts at a byte. */
    double read(ByteBuffer bytes, int at, ByteOrder order) {
        boolean swap = order != bytes.order();
        return switch (this) {
            case F8, C16 -> Double.longBitsToDouble(int64(bytes, at, swap));
            case F4, C8 -> Float.intBitsToFloat(int32(bytes, at, swap));
            case F2 -> half(int16(bytes, at, swap));
            case B1, U1 -> Byte.toUnsignedInt(bytes.get(at));
            case I1 -> bytes.get(at);
            case I2 -> int16(bytes, at, swap);
            case I4 -> int32(bytes, at, swap);
            case I8 -> (double) int64(bytes, at, swap);
            case U2 -> Short.toUnsignedInt(int16(bytes, at, swap));
            case U4 -> (double) Integer.toUnsignedLong(int32(bytes, at, swap));
            case U8 -> unsignedValue(int64(bytes, at, swap));
        };
    }

    /** Rounds once: the lowest bit is kept in the halved number, where it still breaks a tie. */
    static double unsignedValue(long bits) {
        return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
    }

    private static long int64(ByteBuffer bytes, int at, boolean swap) {
        return swap ? Long.reverseBytes(bytes.getLong(at)) : bytes.getLong(at);
    }

    private static int int32(ByteBuffer bytes, int at, boolean swap) {
        return swap ? Integer.reverseBytes(bytes.getInt(at)) : bytes.getInt(at);
    }

    private static short int16(ByteBuffer bytes, int at, boolean swap) {
        return swap ? Short.reverseBytes(bytes.getShort(at)) : bytes.getShort(at);
    }

    /** IEEE 754 binary16, which the JDK converts only from version 20 on. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double magnitude = exponent == 0x1f
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(exponent, 1) - 25);
        return bits < 0 ? -magnitude : magnitude;
    }
}
