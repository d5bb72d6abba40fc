package dev.koopman.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How a number lies in each element of an array. An element holds several where it is complex, or a record.
 *
 * @param offset the bytes from the start of the element to the number
 */
public record StoredNumber(ElementType type, ByteOrder order, long offset) {
    /** Returns the number that starts at a byte. The offset is not added. */
    public double read(ByteBuffer bytes, int at) {
        return type.read(bytes, at, order);
    }
}
