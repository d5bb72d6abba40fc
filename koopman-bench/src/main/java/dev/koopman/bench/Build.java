package dev.koopman.bench;

import dev.koopman.api.error.DataException;
import dev.koopman.bench.jobs.Catalogue;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The jars that are measured, and the JMH runs on them. */
record Build(List<Path> jars) {
    /** The options of every fork. The collector is that of the command line. */
    static final List<String> OPTIONS =
            List.of("--add-opens=java.base/java.nio=ALL-UNNAMED", "-XX:+UseSerialGC", "-XX:MaxRAMPercentage=50");

    private static final String CLASS_PATH = "java.class.path";

    /** A case that threw, as one with a wrong result does. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message) {
            super(message);
        }
    }

    static Build running() {
        return new Build(Stream.of(System.getProperty(CLASS_PATH).split(File.pathSeparator, -1))
                .map(Path::of)
                .toList());
    }

    /** Returns this build with a folder's jars, each in place of any that differs from it in version alone. */
    Build with(Path folder) throws IOException {
        List<Path> added;
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            added = files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
        if (added.isEmpty()) {
            throw new DataException(folder + " is not a folder with jars");
        }
        List<String> replaced = added.stream().map(Build::artifact).toList();
        return new Build(Stream.concat(jars.stream().filter(jar -> !replaced.contains(artifact(jar))), added.stream())
                .toList());
    }

    String classPath() {
        return jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    /** Measures a case in a new JVM. */
    Timing measure(Case which, double scale, Profile profile) {
        boolean sampled = Catalogue.SAMPLED.contains(which.name());
        Mode mode = profile == Profile.ONCE ? Mode.SingleShotTime : sampled ? Mode.SampleTime : Mode.AverageTime;
        String own = System.getProperty(CLASS_PATH);
        RunResult result;
        System.setProperty(CLASS_PATH, classPath()); // JMH gives its forks this class path, and has no option for it.
        try {
            result = run(options(which, scale, profile)
                    .mode(mode)
                    .forks(1)
                    .jvmArgs(OPTIONS.toArray(String[]::new))
                    .addProfiler(GCProfiler.class));
        } finally {
            System.setProperty(CLASS_PATH, own);
        }
        List<Double> seconds = new ArrayList<>();
        double bytes = Double.MAX_VALUE;
        for (IterationResult iteration : result.getAggregatedResult().getIterationResults()) {
            seconds.add(iteration.getPrimaryResult().getScore());
            // The profiler counts the final check too, which the least of the iterations leaves out.
            Result<?> allocated = iteration.getSecondaryResults().get("gc.alloc.rate.norm");
            bytes = Math.min(bytes, allocated == null ? 0 : allocated.getScore());
        }
        double tail = sampled ? result.getPrimaryResult().getStatistics().getPercentile(99) : 0;
        return new Timing(which, seconds, bytes, tail);
    }

    /** Runs and checks a case once, at its least size and in this JVM. */
    static void rehearse(Case which) {
        run(options(which, 0, Profile.ONCE).mode(Mode.SingleShotTime).forks(0));
    }

    private static ChainedOptionsBuilder options(Case which, double scale, Profile profile) {
        return new OptionsBuilder()
                .include(JobBenchmark.class.getName())
                .param("name", which.name())
                .param("backend", which.backend())
                .param("scale", Double.toString(scale))
                .warmupIterations(profile.warmUps)
                .warmupTime(TimeValue.milliseconds(profile.milliseconds))
                .measurementIterations(profile.iterations)
                .measurementTime(TimeValue.milliseconds(profile.milliseconds))
                .timeout(TimeValue.hours(1))
                .timeUnit(TimeUnit.SECONDS)
                .shouldFailOnError(true);
    }

    private static RunResult run(ChainedOptionsBuilder options) {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        try {
            return new Runner(options.build(), OutputFormatFactory.createFormatInstance(nowhere, VerboseMode.SILENT))
                    .runSingle();
        } catch (RunnerException failure) {
            // JMH hangs what the benchmark threw on its own exception's cause, as suppressed.
            Throwable cause = failure.getCause() == null ? failure : failure.getCause();
            Throwable thrown = cause.getSuppressed().length == 0 ? cause : cause.getSuppressed()[0];
            throw new Failure(thrown.getMessage() == null ? thrown.toString() : thrown.getMessage());
        }
    }

    private static String artifact(Path jar) {
        return String.valueOf(jar.getFileName()).replaceFirst("-\\d.*|\\.jar$", "");
    }
}
