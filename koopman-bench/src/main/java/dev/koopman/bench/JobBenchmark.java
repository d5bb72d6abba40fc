package dev.koopman.bench;

import dev.koopman.bench.jobs.Catalogue;
import dev.koopman.bench.jobs.Job;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times any job of the {@link Catalogue}, and then checks the result of the last timed call. */
@State(Scope.Thread)
public class JobBenchmark {
    @Param("slow-manifold")
    public String name = "";

    @Param(Case.AUTOMATIC)
    public String backend = "";

    @Param("1")
    public double scale;

    private @Nullable Trial<?> trial;

    private static final class Trial<T> {
        private final Job<T> job;
        private @Nullable T latest;

        Trial(Job<T> job) {
            this.job = job;
        }

        T run() {
            T result = job.work().get();
            latest = result;
            return result;
        }

        void check() {
            if (latest != null) {
                job.check().accept(latest);
            }
        }
    }

    /** Chooses the backend, and generates the data. */
    @Setup
    public void prepare() {
        System.setProperty("koopman.backend", backend);
        trial = new Trial<>(Catalogue.job(name, scale));
    }

    /** The timed part. */
    @Benchmark
    public Object run() {
        return Objects.requireNonNull(trial).run();
    }

    /** Fails the benchmark if its result is wrong. */
    @TearDown
    public void check() {
        Objects.requireNonNull(trial).check();
    }
}
