package dev.koopman.api.numerics;

/** A fast mixing function for digests and seeded samples. It is not cryptographic. */
public final class Hashing {
    private Hashing() {}

    /** Returns a hash of a hash and one more value, by the finaliser of SplitMix64. */
    public static long combine(long hash, long value) {
        long z = hash * 0x9e3779b97f4a7c15L + value + 1;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
