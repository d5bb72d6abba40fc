package dev.koopman.parquet;

/** Values as Parquet stores them: strings of bytes, or else the bits of a number in a long. */
final class StoredValues {
    final long[] bits;
    final byte[][] bytes;

    StoredValues(boolean binary, int count) {
        bits = new long[binary ? 0 : count];
        bytes = new byte[binary ? count : 0][];
    }

    void set(int index, StoredValues source, int sourceIndex) {
        if (bits.length > 0) {
            bits[index] = source.bits[sourceIndex];
        } else {
            bytes[index] = source.bytes[sourceIndex];
        }
    }
}
