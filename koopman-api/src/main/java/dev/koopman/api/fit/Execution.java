package dev.koopman.api.fit;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.LinearAlgebra;

/** How work is carried out. None of it changes a result beyond rounding. Immutable. */
public final class Execution {
    private final LinearAlgebra linearAlgebra;
    private final int threads;
    private final Progress progress;
    private final FitCache cache;

    private Execution(LinearAlgebra linearAlgebra, int threads, Progress progress, FitCache cache) {
        if (threads < 1) {
            throw new SpecException("the number of threads must be at least 1, not " + threads);
        }
        this.linearAlgebra = linearAlgebra;
        this.threads = threads;
        this.progress = progress;
        this.cache = cache;
    }

    /** Returns the standard backend, no listener, and a thread for each core or the property {@code koopman.threads}. */
    public static Execution standard() {
        int threads = Integer.getInteger("koopman.threads", Runtime.getRuntime().availableProcessors());
        return new Execution(LinearAlgebra.standard(), threads, Progress.NONE, FitCache.NONE);
    }

    /** Returns this with another backend. */
    public Execution withLinearAlgebra(LinearAlgebra backend) {
        return new Execution(backend, threads, progress, cache);
    }

    /**
     * Returns this with a bound on the threads that lift and summarise. A native backend's own threads belong to the
     * process, and only the property {@code koopman.threads} bounds them.
     */
    public Execution withThreads(int count) {
        return new Execution(linearAlgebra, count, progress, cache);
    }

    /** Returns this with a listener. */
    public Execution withProgress(Progress listener) {
        return new Execution(linearAlgebra, threads, listener, cache);
    }

    /** Returns this with a place where iterative fits keep their stages for later ones. */
    public Execution withCache(FitCache stages) {
        return new Execution(linearAlgebra, threads, progress, stages);
    }

    /** Returns the backend. */
    public LinearAlgebra linearAlgebra() {
        return linearAlgebra;
    }

    /** Returns the bound on threads. */
    public int threads() {
        return threads;
    }

    /** Returns the listener. */
    public Progress progress() {
        return progress;
    }

    /** Returns where iterative fits keep their stages: nowhere, unless it was given. */
    public FitCache cache() {
        return cache;
    }
}
