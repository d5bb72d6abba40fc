package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import java.util.List;

/**
 * An array that a file names, but that cannot be read. It is listed with the others, and is an error only if chosen.
 *
 * @param reason words that follow "it", such as "is a virtual dataset"
 */
public record UnreadableArray(String name, String reason) implements RawArray {
    public DataException refusal() {
        return new DataException(name + " cannot be read: it " + reason);
    }

    @Override
    public List<Long> shape() {
        return List.of();
    }

    @Override
    public boolean isColumnMajor() {
        return false;
    }

    @Override
    public double real(long index) {
        throw refusal();
    }
}
