package dev.koopman.analytics.search;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The threads that fit, so that the caller's is free to watch the time and to be interrupted. */
final class SearchThreads implements AutoCloseable {
    private static final int PATIENCE_MILLISECONDS = 20;

    private final ExecutorService threads;
    private int interrupts;

    SearchThreads(int count) {
        threads = Executors.newFixedThreadPool(count, work -> {
            Thread thread = new Thread(work, "koopman-search");
            thread.setDaemon(true);
            return thread;
        });
    }

    <T> Future<T> submit(Callable<T> work) {
        return threads.submit(work);
    }

    /** Waits a moment for work, and returns whether it is done. An interrupt is counted, and its flag cleared. */
    boolean await(Future<?> work) {
        try {
            work.get(PATIENCE_MILLISECONDS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            interrupts++;
        } catch (ExecutionException | TimeoutException notYetOrFailed) {
            return work.isDone();
        }
        return work.isDone();
    }

    /** Returns the result of work that is done, or throws what it threw. */
    <T> T result(Future<T> work) {
        while (true) {
            try {
                return work.get();
            } catch (InterruptedException interrupted) {
                interrupts++;
            } catch (ExecutionException failed) {
                if (failed.getCause() instanceof Error error) {
                    throw error;
                }
                throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
            }
        }
    }

    /** Returns how often the calling thread has been interrupted. */
    int interrupts() {
        interrupts += Thread.interrupted() ? 1 : 0;
        return interrupts;
    }

    /** Interrupts the threads, and does not wait for one that is inside a long factorisation. */
    @Override
    public void close() {
        threads.shutdownNow();
        if (interrupts > 0) {
            Thread.currentThread().interrupt();
        }
    }
}
