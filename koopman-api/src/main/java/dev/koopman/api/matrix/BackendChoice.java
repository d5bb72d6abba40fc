package dev.koopman.api.matrix;

import dev.koopman.api.error.Warning;
import java.util.List;

/** Decides which backend gets a problem. */
interface BackendChoice {
    /**
     * The floating-point operations from which a native backend is worth its loading. Java needs a tenth of a second or
     * more for them, and the loading several: one command would gain by a higher limit, and a long process by a lower.
     */
    double LARGE = 5e8;

    /** Returns the backend for so many floating-point operations. */
    Backend forWork(double operations);

    /** Returns the backend that has had the heaviest work. */
    default Backend heaviest() {
        return forWork(0);
    }

    /** Returns the failures to load that the work so far has met. */
    default List<Warning> warnings() {
        return List.of();
    }
}
