package dev.koopman.openblas;

import dev.koopman.api.data.Progress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.bytedeco.openblas.global.openblas;

/**
 * Shares the cores between native calls. OpenBLAS has one thread count for the whole process, which rests at one: most
 * calls run side by side, each on its caller's thread. A large call waits for those, and then runs alone on all cores,
 * or on as many as the property {@code koopman.threads} allows.
 * Size alone decides, so the rounding of a result does not depend on what else is running.
 */
final class Cores {
    /** The multiplications, roughly, from which a call gains by more threads. */
    private static final double LARGE = 2e8;

    /** OpenBLAS is built with buffers for this many threads. */
    private static final int MAX_THREADS = 64;

    /** The threaded LU recurses with large frames, and an overflow of the stack in native code ends the JVM. */
    private static final long STACK_BYTES = 64L << 20;

    private static final int COUNT = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
    private static final int ALLOWED = threadsAllowed();
    private static final Semaphore FREE = new Semaphore(COUNT, true);

    private static volatile boolean exiting;

    static {
        quiesceAtExit();
    }

    private Cores() {}

    /** Puts the thread count to rest. */
    static void start() {
        FREE.acquireUninterruptibly(COUNT);
        try {
            openblas.blas_set_num_threads(1);
        } finally {
            FREE.release(COUNT);
        }
    }

    /**
     * OpenBLAS stops its threads as the process exits, and can hang if a call is using them. So the exit waits for such
     * a call, and later ones, which another shutdown hook may make, run on one core.
     */
    private static void quiesceAtExit() {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(Cores::quiesce, "koopman-openblas-exit"));
        } catch (IllegalStateException alreadyExiting) {
            exiting = true;
        }
    }

    private static void quiesce() {
        exiting = true;
        FREE.acquireUninterruptibly(COUNT);
        FREE.release(COUNT);
    }

    /** Runs a call on one core, and returns its status. */
    static int runOnOne(IntSupplier call) {
        return holding(1, call);
    }

    /** Runs a call on the cores that so many multiplications deserve, and returns its status. */
    static int run(double multiplications, IntSupplier call) {
        int threads = multiplications < LARGE ? 1 : Math.min(ALLOWED, Integer.getInteger("koopman.threads", COUNT));
        return threads <= 1 ? runOnOne(call) : holding(COUNT, () -> runOn(exiting ? 1 : threads, call));
    }

    private static int holding(int cores, IntSupplier call) {
        FREE.acquireUninterruptibly(cores);
        try {
            Progress.checkInterrupt();
            return call.getAsInt();
        } finally {
            FREE.release(cores);
        }
    }

    private static int runOn(int threads, IntSupplier call) {
        openblas.blas_set_num_threads(threads);
        try {
            // An interrupt must not end the wait: the caller would free memory that the call still uses.
            return CompletableFuture.supplyAsync(
                            call::getAsInt, task -> new Thread(null, task, "koopman-openblas", STACK_BYTES).start())
                    .join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        } finally {
            openblas.blas_set_num_threads(1);
        }
    }

    /** The binding cannot read the count with which OpenBLAS started, so this reads the same variables. */
    private static int threadsAllowed() {
        return Stream.of("OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS")
                .map(System::getenv)
                .filter(value -> value != null && value.matches("[1-9][0-9]{0,5}"))
                .findFirst()
                .map(value -> Math.min(COUNT, Integer.parseInt(value)))
                .orElse(COUNT);
    }
}
