package dev.koopman.bench;

import dev.koopman.bench.jobs.Catalogue;
import dev.koopman.bench.jobs.Job;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The memory that a job takes beyond its data and its result: the rise of a new process's peak resident size over one
 * cold call, less the heap that the result keeps. So native buffers, native code and the compiler count. The heap is
 * kept tight, so that little garbage does. Linux only.
 */
final class Footprint {
    private static final Path STATUS = Path.of("/proc/self/status");
    private static final Path RESET = Path.of("/proc/self/clear_refs");

    private Footprint() {}

    /** Returns the bytes, where the system tells them. */
    static OptionalDouble of(Build build, Case which, double scale) throws IOException, InterruptedException {
        if (!Files.isWritable(RESET)) {
            return OptionalDouble.empty();
        }
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(Build.OPTIONS);
        command.addAll(List.of("-Xms16m", "-Xmn8m", "-XX:MinHeapFreeRatio=2", "-XX:MaxHeapFreeRatio=2"));
        command.addAll(List.of("-XX:-ShrinkHeapInSteps", "-XX:MarkSweepDeadRatio=0"));
        command.addAll(List.of("-Dkoopman.backend=" + which.backend(), "-cp", build.classPath()));
        command.addAll(List.of(Footprint.class.getName(), which.name(), Double.toString(scale)));
        return OptionalDouble.of(Double.parseDouble(Subprocess.lines(command).get(0)));
    }

    /** Prints the bytes for a job's name and a scale. */
    public static void main(String[] arguments) throws IOException {
        Job<?> job = Catalogue.job(arguments[0], Double.parseDouble(arguments[1]));
        long data = liveHeap();
        Files.writeString(RESET, "5"); // Sets the peak to the present size.
        long before = resident("VmRSS");
        Object result = job.work().get();
        try {
            long peak = resident("VmHWM");
            System.out.println(Math.max(0, peak - before - (liveHeap() - data)));
        } finally {
            Reference.reachabilityFence(result);
            Reference.reachabilityFence(job);
        }
    }

    private static long liveHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private static long resident(String key) throws IOException {
        return 1024 * Long.parseLong(Machine.field(STATUS, key).orElseThrow().replace(" kB", ""));
    }
}
