package dev.koopman.io.array;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** The numeric types of NumPy, by their letter and size. */
enum ElementType {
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

    static Optional<ElementType> of(String description) {
        return Arrays.stream(values())
                .filter(type -> description.matches(
                        "[<>|=]?" + Character.toLowerCase(type.name().charAt(0)) + type.size))
                .findFirst();
    }

    int size() {
        return size;
    }

    boolean isComplex() {
        return this == C8 || this == C16;
    }

    /** Returns the value, or the part of a complex one, that starts at a byte. */
    double read(ByteBuffer bytes, int at) {
        return switch (this) {
            case F8, C16 -> bytes.getDouble(at);
            case F4, C8 -> bytes.getFloat(at);
            case F2 -> half(bytes.getShort(at));
            case B1, U1 -> Byte.toUnsignedInt(bytes.get(at));
            case I1 -> bytes.get(at);
            case I2 -> bytes.getShort(at);
            case I4 -> bytes.getInt(at);
            case I8 -> (double) bytes.getLong(at);
            case U2 -> Short.toUnsignedInt(bytes.getShort(at));
            case U4 -> (double) Integer.toUnsignedLong(bytes.getInt(at));
            case U8 -> (double) bytes.getLong(at) + (bytes.getLong(at) < 0 ? 0x1p64 : 0);
        };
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
