package dev.koopman.bench;

/** How long a case is measured. An iteration lasts for at least one call. */
enum Profile {
    /** One cold call. */
    ONCE(0, 1, 0),
    QUICK(2, 3, 400),
    FULL(5, 5, 1000);

    final int warmUps;
    final int iterations;
    final int milliseconds;

    Profile(int warmUps, int iterations, int milliseconds) {
        this.warmUps = warmUps;
        this.iterations = iterations;
        this.milliseconds = milliseconds;
    }
}
