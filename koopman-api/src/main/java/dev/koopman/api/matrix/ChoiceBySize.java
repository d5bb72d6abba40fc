package dev.koopman.api.matrix;

import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Sends each problem to a portable or a native backend. Its size alone decides, never what is loaded already, so that a
 * result does not depend on what ran before it.
 */
final class ChoiceBySize implements BackendChoice {
    private final Backends backends;
    private final CopyOnWriteArrayList<Warning> warnings = new CopyOnWriteArrayList<>();
    private volatile @Nullable Backend heaviest;

    ChoiceBySize(Backends backends) {
        this.backends = backends;
    }

    @Override
    public Backend forWork(double operations) {
        Backend backend = backends.preferring(operations >= LARGE, warnings::addIfAbsent);
        if (operations >= LARGE) {
            heaviest = backend;
        }
        return backend;
    }

    @Override
    public Backend heaviest() {
        Backend used = heaviest;
        return used == null ? forWork(0) : used;
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }
}
