package dev.koopman.io.export;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Operation;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.Hold;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.io.disk.AtomicFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model as C99 that steps as its {@code Stepper} does. The templates {@code model.h} and {@code model.c} hold the
 * interface and the roll-out, and the lifting, the law and the read-out are each a {@link CFunction}.
 *
 * @param stem the files' name without its ending
 * @param prefix what starts each name in the C
 */
public record CExport(String stem, String prefix, String header, String source) {
    /** A dense A of this size is half a gigabyte of source, which no compiler takes. */
    private static final int MAX_FEATURES = 5_000;

    /**
     * Returns the C for a file with this name and any ending.
     *
     * @throws SpecException if the model is complex or too large, a lifting has no formula, or C cannot include the name
     */
    public static CExport of(KoopmanModel given, Path file) {
        String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
        if (!stem.matches("\\w[\\w .-]*")) {
            throw new SpecException(
                    "cannot export to " + file
                            + ": C takes its names from the file's, so use only ASCII letters, digits, spaces, points, - and _");
        }
        if (given.schema().channels().complex()) {
            throw new SpecException(
                    "cannot write a complex model as code: fit it to the real and imaginary parts as separate channels");
        }
        if (given.liftedDimension() > MAX_FEATURES) {
            throw new SpecException("cannot write a model of " + Wording.count(given.liftedDimension(), "feature")
                    + " as code, as the limit is " + MAX_FEATURES + ": prune it, or fit it with a rank");
        }
        boolean exactStep =
                given.dynamics().isContinuous() && given.dynamics().bilinear().isEmpty();
        KoopmanModel model = exactStep ? given.toDiscrete(given.timeStep()) : given;
        String prefix = (Character.isLetter(stem.charAt(0)) ? "" : "model_") + stem.replaceAll("\\W", "_");
        Map<String, String> values =
                new HashMap<>(Map.of("stem", stem, "name", prefix, "NAME", prefix.toUpperCase(Locale.ROOT)));
        describe(model, values);
        define(model, values);
        return new CExport(stem, prefix, CText.fill("model.h", values), CText.fill("model.c", values));
    }

    /** Writes the source to a file, and the header beside it. */
    public void write(Path file) {
        AtomicFile.write(
                file.resolveSibling(stem + ".h"), out -> out.write(header.getBytes(StandardCharsets.US_ASCII)));
        AtomicFile.write(file, out -> out.write(source.getBytes(StandardCharsets.US_ASCII)));
    }

    private static void describe(KoopmanModel model, Map<String, String> values) {
        Channels channels = model.schema().channels();
        values.put("observables", CText.string(model.provenance().observables()));
        values.put("regressor", CText.string(model.provenance().regressor()));
        values.put("stateNames", names(channels.state()));
        values.put("inputNames", names(channels.inputs()));
        values.put(
                "channels",
                Stream.concat(
                                channels.state().stream().map(channel -> "\n *   state  " + CText.string(channel)),
                                channels.inputs().stream().map(channel -> "\n *   input  " + CText.string(channel)))
                        .collect(Collectors.joining()));
        values.put("timeStep", CText.number(model.timeStep()));
        values.put("timeUnit", CText.string(model.schema().timeUnit()));
        Map.of(
                        "states",
                        channels.stateWidth(),
                        "inputs",
                        channels.inputWidth(),
                        "startRows",
                        model.startRows(),
                        "features",
                        model.liftedDimension(),
                        "feedthrough",
                        model.hasFeedthrough() ? 1 : 0,
                        "relift",
                        model.rollout() == Rollout.RELIFT ? 1 : 0)
                .forEach((key, number) -> values.put(key, number.toString()));
    }

    private static String names(List<String> names) {
        return CText.list(Stream.concat(names.stream().map(CText::string), Stream.of("0")));
    }

    private static void define(KoopmanModel model, Map<String, String> values) {
        Channels channels = model.schema().channels();
        Dynamics dynamics = model.dynamics();
        int size = dynamics.size();
        boolean continuous = dynamics.isContinuous();
        int arguments = continuous ? dynamics.stacked().columns() : size + channels.inputWidth();
        List<CFunction> functions = List.of(
                new CFunction("lift", model.startRows() * channels.width(), window -> window.liftedBy(model.lifting())),
                new CFunction(
                        "law",
                        arguments,
                        given -> continuous ? given.mappedBy(dynamics.stacked()) : step(model, given)),
                new CFunction("read_out", size, z -> z.liftedBy(model.readout())));
        values.put("functions", functions.stream().map(CFunction::source).collect(Collectors.joining("\n")));
        int work =
                arguments + functions.stream().mapToInt(CFunction::work).max().orElseThrow();
        values.put("arguments", Integer.toString(arguments));
        values.put("work", Integer.toString(continuous ? work + 2 * size : work));
        if (continuous) {
            values.put("norms", CText.list(balancedNorms(dynamics).mapToObj(CText::number)));
            values.put("driven", Integer.toString(dynamics.b().columns()));
            values.put("ramp", dynamics.hold() == Hold.LINEAR ? "1" : "0");
        }
        values.put("advance", CText.fill(continuous ? "continuous.c" : "discrete.c", values));
    }

    /** Returns the next z, from z and then u. Derived inputs are zero. */
    private static Formula step(KoopmanModel model, Formula given) {
        Dynamics dynamics = model.dynamics();
        int size = dynamics.size();
        int derived = size + dynamics.b().columns() - given.size();
        Formula both = given.followedBy(List.of(given.constant(new double[derived])));
        List<Formula> products = IntStream.range(0, dynamics.bilinear().size())
                .mapToObj(input -> both.range(0, size).times(both.select(size + input)))
                .toList();
        Formula next = both.followedBy(products).mappedBy(dynamics.stacked());
        return dynamics.nonlinearPart()
                .filter(part -> model.rollout() != Rollout.LIFTED)
                .map(part -> next.apply(Operation.ADD, both.liftedBy(part)))
                .orElse(next);
    }

    /** Returns the norms of A, N₁, N₂, … after a scaling of z that takes out its units. */
    private static DoubleStream balancedNorms(Dynamics dynamics) {
        List<Matrix> matrices = Stream.concat(Stream.of(dynamics.a()), dynamics.bilinear().stream())
                .toList();
        double[] factors = Matrix.of(
                        dynamics.size(),
                        dynamics.size(),
                        (i, j) -> matrices.stream()
                                .mapToDouble(matrix -> Math.abs(matrix.get(i, j)))
                                .sum())
                .balancingFactors();
        double[] inverse = Arrays.stream(factors).map(factor -> 1 / factor).toArray();
        return matrices.stream()
                .mapToDouble(matrix ->
                        matrix.scaleRows(inverse).scaleColumns(factors).norm());
    }
}
