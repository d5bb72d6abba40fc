package dev.koopman.bench;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.bench.jobs.Runs;
import dev.koopman.bench.jobs.Workload;
import dev.koopman.io.TableWriter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures each workload here and then in Python, on the same data. */
@Command(name = "peers", description = "Measures the workloads beside NumPy and the Python libraries that import.")
final class Peers implements Callable<Integer> {
    /** In the quick profile, a call that takes longer than this many seconds is not repeated. */
    private static final double SLOW = 2;

    private static final String NONE = "–";
    private static final String SCRIPT = "peers.py";
    private static final String DATA = "data.npy";
    private static final String CENTERS = "centers.npy";

    @Mixin
    Selection selection = new Selection();

    @Option(names = "--python", paramLabel = "FILE", description = "The interpreter. Default: python3.")
    String python = "python3";

    @Option(names = "--numpy-python", paramLabel = "FILE", description = "Another one, for the NumPy baseline.")
    @Nullable
    String numpyPython;

    private record Figure(String name, double value) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<String> labels = selection.among(
                Stream.of(Workload.values()).map(Workload::label).toList());
        double scale = selection.scaleOr(1);
        Build build = selection.build();
        if (selection.backends().contains(Case.AUTOMATIC)) {
            LinearAlgebra.named("openblas"); // Without it, the automatic backend would quietly be the portable one.
        }
        Path folder = Files.createTempDirectory("koopman-bench");
        folder.toFile().deleteOnExit();
        Stream.of(SCRIPT, DATA, CENTERS)
                .forEach(name -> folder.resolve(name).toFile().deleteOnExit());
        try (InputStream script = Objects.requireNonNull(Peers.class.getResourceAsStream(SCRIPT))) {
            Files.copy(script, folder.resolve(SCRIPT));
        }
        TableWriter.create().write(Trajectory.of(Workload.centers()), folder.resolve(CENTERS));

        System.out.println(Machine.current() + "; scale " + Markdown.number(scale));
        double peak = 0;
        for (String interpreter : Stream.of(python, numpyPython()).distinct().toList()) {
            Figure rate = peakOf(interpreter, folder);
            System.out.println(rate.name() + " multiplies at " + Markdown.number(rate.value() / 1e9) + " GFLOP/s");
            peak = Math.max(peak, rate.value());
        }
        System.out.println();
        List<String> titles = new ArrayList<>(List.of("Workload"));
        selection.backends().forEach(backend -> titles.add("Ours, " + backend));
        titles.addAll(List.of("Fastest library", "NumPy", "Ratio", "Target", "Memory", "Share of peak"));
        Markdown.header(titles);
        int status = 0;
        for (String label : labels) {
            try {
                Markdown.row(row(Workload.labelled(label).orElseThrow(), build, scale, folder, peak));
            } catch (Build.Failure failure) {
                Markdown.row(List.of(label, "FAILED: " + failure.getMessage()));
                status = 1;
            }
        }
        return status;
    }

    private List<String> row(Workload workload, Build build, double scale, Path folder, double peak)
            throws IOException, InterruptedException {
        List<String> cells = new ArrayList<>(List.of(workload.label()));
        List<Timing> timings = new ArrayList<>();
        for (String backend : selection.backends()) {
            Case which = new Case(workload.label(), backend);
            boolean mayBeSlow = selection.quick && workload.isFit() && !timings.isEmpty();
            Timing timing = build.measure(which, scale, mayBeSlow ? Profile.ONCE : selection.profile());
            if (mayBeSlow && timing.best() < SLOW) {
                timing = build.measure(which, scale, selection.profile());
            }
            timings.add(timing);
            cells.add(Markdown.time(timing) + (timing.seconds().size() == 1 ? " (cold)" : ""));
        }
        Timing ours = timings.get(0);

        Runs runs = workload.runs(scale);
        TableWriter.create().write(Trajectory.of(runs.rows()), folder.resolve(DATA));
        String episodes = Integer.toString(runs.values().length);
        String patience = Double.toString(selection.quick ? SLOW : Double.MAX_VALUE);
        Optional<Figure> library = ask(python, folder, "libraries", workload.label(), episodes, patience).stream()
                .min(Comparator.comparingDouble(Figure::value));
        double numpy = ask(numpyPython(), folder, "numpy", workload.label(), episodes, patience)
                .get(0)
                .value();
        double ratio = Math.min(numpy, library.map(Figure::value).orElse(numpy)) / ours.best();
        boolean met = ratio >= workload.target() && (workload != Workload.STEP || ours.bytes() < 1);

        cells.add(library.map(best -> best.name() + " " + Markdown.time(best.value()))
                .orElse(NONE));
        cells.add(Markdown.time(numpy));
        cells.add(Markdown.number(ratio) + "×");
        cells.add(Markdown.number(workload.target()) + (met ? "×, met" : "×, missed"));
        if (workload.isFit()) {
            OptionalDouble bytes = Footprint.of(build, ours.of(), scale);
            cells.add(bytes.isPresent() ? Markdown.bytes(bytes.getAsDouble()) : NONE);
        } else {
            cells.add(Markdown.bytes(ours.bytes()) + " allocated");
        }
        cells.add(Markdown.number(100 * workload.operations(runs) / ours.best() / peak) + "%");
        return cells;
    }

    private String numpyPython() {
        return Objects.requireNonNullElse(numpyPython, python);
    }

    private static Figure peakOf(String interpreter, Path folder) throws InterruptedException {
        try {
            return ask(interpreter, folder, "peak").get(0);
        } catch (IOException | Build.Failure failure) {
            throw new SpecException("--python needs an interpreter with NumPy and SciPy. " + failure.getMessage());
        }
    }

    /** Runs the script, whose lines are a name, a tab and a number. Any other line is a remark for the user. */
    private static List<Figure> ask(String interpreter, Path folder, String... arguments)
            throws IOException, InterruptedException {
        List<String> command =
                new ArrayList<>(List.of(interpreter, folder.resolve(SCRIPT).toString()));
        command.addAll(List.of(arguments));
        List<Figure> figures = new ArrayList<>();
        for (String line : Subprocess.lines(command)) {
            String[] parts = line.split("\t", -1);
            if (parts.length == 2) {
                figures.add(new Figure(parts[0], Double.parseDouble(parts[1])));
            } else {
                System.err.println("koopman-bench: " + line);
            }
        }
        return figures;
    }
}
