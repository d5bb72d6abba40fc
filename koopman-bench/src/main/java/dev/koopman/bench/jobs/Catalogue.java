package dev.koopman.bench.jobs;

import static dev.koopman.bench.jobs.Job.expect;
import static dev.koopman.bench.jobs.Job.scaled;

import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** Every job, by name. A name says all about its job but the scale, so a baseline needs to hold no more. */
public final class Catalogue {
    /** The jobs whose single calls are sampled, for their 99th percentile. */
    public static final List<String> SAMPLED = List.of("mpc", "mpc-latent");

    private static final String SEPARATOR = " ; ";
    private static final Map<String, DoubleFunction<Job<?>>> JOBS = new LinkedHashMap<>();

    static {
        for (Workload workload : Workload.values()) {
            JOBS.put(workload.label(), workload::job);
        }
        JOBS.put("latent", LatentFits::wienerHammerstein);
        JOBS.put("mpc", scale -> Predictions.mpc());
        JOBS.put("mpc-latent", scale -> LatentControl.job());
        Liftings.all().forEach((name, job) -> JOBS.put("lift/" + name, job));
        for (String method : List.of("finite-difference", "savitzky-golay", "spectral", "spline", "trend-filtered")) {
            JOBS.put("derivative/" + method, scale -> derivative(method, scale));
        }
        for (String ending : Readers.ENDINGS) {
            JOBS.put("read/" + ending, scale -> Readers.job(ending, scale));
        }
    }

    private Catalogue() {}

    /** Returns the names of the built-in jobs. */
    public static List<String> names() {
        return List.copyOf(JOBS.keySet());
    }

    /** Returns the name of the job that fits any recipe to a workload's data. */
    public static String nameOf(String observables, String regressor, String workload, double maxError) {
        if (observables.contains(SEPARATOR) || regressor.contains(SEPARATOR)) {
            throw new SpecException("a benchmarked spec cannot hold \"" + SEPARATOR + "\"");
        }
        return String.join(SEPARATOR, observables, regressor, workload(workload).label(), Double.toString(maxError));
    }

    /** Returns whether a job is run on each backend. */
    public static boolean usesBackend(String name) {
        return name.contains(SEPARATOR) || Workload.labelled(name).isPresent();
    }

    /** Returns a job, with its data generated. */
    public static Job<?> job(String name, double scale) {
        String[] parts = name.split(SEPARATOR, -1);
        if (parts.length == 4) {
            return Fits.any(workload(parts[2]).runs(scale), parts[0], parts[1], Double.parseDouble(parts[3]));
        }
        DoubleFunction<Job<?>> job = JOBS.get(name);
        if (job == null) {
            throw new SpecException("unknown benchmark \"" + name + "\". " + Wording.alternatives(name, names()));
        }
        return job.apply(scale);
    }

    private static Workload workload(String label) {
        List<String> labels = names().subList(0, Workload.values().length);
        return Workload.labelled(label)
                .orElseThrow(() -> new SpecException(
                        "unknown workload \"" + label + "\". " + Wording.alternatives(label, labels)));
    }

    /** Differentiates whole periods of a sine and a cosine, 200 rows each. */
    private static Job<Matrix> derivative(String spec, double scale) {
        Differentiator method = Differentiator.parse(spec);
        int rows = 200 * scaled(100, scale, 2);
        double step = 2 * Math.PI / 200;
        Matrix values = Matrix.of(rows, 2, (k, i) -> Math.sin(k * step + i * Math.PI / 2));
        Matrix known = Matrix.of(rows, 2, (k, i) -> Math.cos(k * step + i * Math.PI / 2));
        return new Job<>(
                () -> method.differentiate(values, step),
                found -> expect("the relative error", found.minus(known).norm() / known.norm(), 0, 0.01));
    }
}
