package dev.koopman.spark;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Progress;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.function.Function2;

/** Runs Spark's jobs so that they fail and stop as local work does. */
final class Jobs {
    private Jobs() {}

    static <T> List<T> collect(JavaRDDLike<T, ?> results) {
        return run(() -> {
            Future<List<T>> job = results.collectAsync();
            try {
                return job.get();
            } finally {
                job.cancel(true);
            }
        });
    }

    /** Returns a result for each partition of sorted rows, given its index. */
    static <T> List<T> each(JavaRDD<PackedRows> sorted, Function2<Integer, PackedRows, T> task) {
        return collect(sorted.mapPartitionsWithIndex(
                (index, rows) -> List.of(task.call(index, rows.next())).iterator(), false));
    }

    /** Runs an action. An exception of ours from an executor is thrown as it is, without Spark's wrapping. */
    static <T> T run(Callable<T> action) {
        Progress.checkInterrupt();
        try {
            return action.call();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the work was interrupted");
        } catch (Exception failure) {
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof RuntimeException ours
                        && ours.getClass().getName().startsWith(Koopman.class.getPackageName())) {
                    throw ours;
                }
            }
            Throwable cause =
                    failure instanceof ExecutionException && failure.getCause() != null ? failure.getCause() : failure;
            throw cause instanceof RuntimeException unchecked
                    ? unchecked
                    : new IllegalStateException("a Spark job failed: " + cause.getMessage(), cause);
        }
    }
}
