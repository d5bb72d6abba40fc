package dev.koopman.cli;

import static dev.koopman.cli.Sample.Trait.COMPLEX;
import static dev.koopman.cli.Sample.Trait.EPISODES;
import static dev.koopman.cli.Sample.Trait.INPUTS;
import static dev.koopman.cli.Sample.Trait.PAIRS;
import static dev.koopman.cli.Sample.Trait.UNEVEN;
import static dev.koopman.cli.Sample.Trait.WEIGHTS;
import static dev.koopman.cli.Sample.Trait.WIDE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.core.JsonToken;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs every command on each kind of model and of data. A command works unless the test says that it must refuse, its
 * JSON has the manual's keys with one type each, and whatever is not finite is explained.
 */
class SweepTest {
    /** The type that each place in the JSON had when it was first seen. */
    private static final Map<String, String> TYPES = new HashMap<>();

    @TempDir
    Path folder;

    static Stream<Arguments> models() {
        return Stream.of(
                arguments(Sample.of(WEIGHTS, EPISODES), "--regressor hdmd(delays=3,rank=4)"),
                arguments(Sample.of(), "--regressor havok(delays=5,rank=3)"),
                arguments(Sample.of(), "--regressor kdmd(landmarks=8) --rollout relift"),
                arguments(Sample.of(INPUTS), "--observables rbf(count=3) --refine"),
                arguments(Sample.of(INPUTS, EPISODES), "--observables delay(count=1,inputs=true) --rollout relift"),
                arguments(Sample.of(UNEVEN), "--regressor optdmd(rank=2,bags=3)"),
                arguments(Sample.of(UNEVEN, INPUTS, WEIGHTS), "--regressor bilinear(derivative=finite-difference)"),
                arguments(Sample.of(PAIRS, INPUTS, WEIGHTS), "--regressor kdmd(rank=5)"),
                arguments(Sample.of(COMPLEX), "--observables polynomial(degree=2) --rollout relift"),
                arguments(Sample.of(COMPLEX), "--regressor optdmd(rank=2,bags=3)"),
                arguments(Sample.of(COMPLEX, UNEVEN), "--regressor generator"),
                arguments(Sample.of(COMPLEX, INPUTS, WEIGHTS, EPISODES), "--regressor hdmdc(delays=2)"),
                arguments(Sample.of(COMPLEX, PAIRS, INPUTS), "--regressor bilinear"),
                arguments(Sample.of(WIDE, INPUTS), "--regressor edmdc"),
                arguments(Sample.of(WIDE, COMPLEX), "--regressor dmd(rank=2)"));
    }

    static Stream<Sample> samples() {
        return Stream.of(
                Sample.of(COMPLEX, INPUTS, WEIGHTS, EPISODES), Sample.of(COMPLEX, UNEVEN), Sample.of(PAIRS, INPUTS));
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyCommandTakesTheModelWholeAndPruned(Sample sample, String recipe) {
        List<Object> data = sample.write(folder);
        Path whole = folder.resolve("whole.kpm");
        Path pruned = folder.resolve("pruned.kpm");

        json("fit", data, List.of(recipe.split(" ")), "-o", whole);
        json("score", whole, data);
        json("inspect", whole, data);
        works("report", whole);
        works("export", whole, "-o", folder.resolve("model.mat"));
        works("export", whole).json();
        works("modes", whole);
        works("forecast", whole, data, "--steps", sample.has(INPUTS) ? 1 : 3);
        if (sample.has(INPUTS) && !sample.has(COMPLEX)) {
            json("lqr", whole);
        } else {
            assertThat(Run.refusal("lqr", whole)).containsAnyOf("inputs", "real data", "derived input");
        }
        json("prune", whole, data, "-o", pruned);
        for (Path model : List.of(whole, pruned)) {
            works("simulate", model, data);
            works("report", model, data);
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void everyCommandWithoutAModelTakesTheData(Sample sample) {
        List<Object> data = sample.write(folder);

        works("lift", data, "--observables", "standardize | polynomial(degree=2)");
        json("search", data, "--candidates", 3, "--report", folder.resolve("search.html"));
        if (sample.has(PAIRS)) {
            assertThat(Run.refusal(flat("differentiate", data))).contains("snapshot pairs");
        } else {
            works("differentiate", data);
        }
    }

    /** The fixture is of a network, which loads without the module that trained it. */
    @Test
    void aNonlinearReadoutHasEigenfunctionsAndNullAmplitudes() {
        Path model = Path.of("../koopman-tests/src/test/resources/model-files/neural-tanh.kpm");
        Path data = Run.csv(
                folder.resolve("swing.csv"), "angle,speed", 30, k -> Math.cos(0.1 * k) + "," + -Math.sin(0.1 * k));

        Run inspect = works("inspect", model, data, "--json");

        assertThat(inspect.keys()).isEqualTo(Reference.keys("inspect", List.of("DATA")));
        assertThat(inspect.json()).containsEntry("/amplitudes/2/0", "null");
        assertThat(inspect.number("/eigenfunctions/2/0")).isFinite();
        assertThat(works("inspect", model, data).out())
                .contains("eigenfunction")
                .doesNotContain("amplitude");
        works("report", model, data);
        works("export", model).json();
        json("prune", model, data);
    }

    private static Run works(Object... parts) {
        Run run = Run.ok(flat(parts));
        assertThat(run.out() + run.err()).doesNotContain("no residuals", "could not run", "array of doubles");
        if (!run.err().contains("the prediction diverged")) {
            assertThat(run.out() + run.err()).as("%s", parts[0]).doesNotContain("NaN", "Infinity");
        }
        return run;
    }

    private static void json(String command, Object... parts) {
        Run run = works(command, List.of(flat(parts)), "--json");
        Map<String, String> values = run.json();
        boolean bagged = values.getOrDefault("/regressor", "").contains("bags=");
        assertThat(run.keys()).isEqualTo(Reference.keys(command, bagged ? List.of("DATA", "bags") : List.of("DATA")));
        for (Run.Token token : run.tokens()) {
            JsonToken kind = token.kind();
            if (kind == JsonToken.VALUE_NULL) {
                assertThat(isExplained(token, values))
                        .as("null at %s in %s", token.path(), run.out())
                        .isTrue();
            } else if (kind.isScalarValue() || kind.isStructStart()) {
                String type = kind.isBoolean() ? "boolean" : kind.name();
                assertThat(TYPES.computeIfAbsent(token.shape(), first -> type))
                        .as(token.path())
                        .isEqualTo(type);
            }
        }
    }

    /** Returns whether a null is one of those that the manual lists. */
    private static boolean isExplained(Run.Token token, Map<String, String> json) {
        String[] path = token.path().split("/", -1);
        return switch (token.shape().replace("/channels/*", "")) {
            case "/periods/*" -> Double.parseDouble(json.get("/frequencies/" + path[2])) == 0;
            case "/growthRates/*", "/continuousEigenvalues/*/*" ->
                Double.parseDouble(json.get("/eigenvalues/" + path[2] + "/0")) == 0;
            case "/freeRunError" -> json.containsValue("poor-fit");
            case "/nrmse", "/pooledNrmse", "/r2" -> json.containsValue("constant-in-score");
            case "/leaderboard/*/error" ->
                !json.get("/leaderboard/" + path[2] + "/failure").equals("null");
            case "/leaderboard/*/failure" -> true;
            default -> false;
        };
    }

    private static Object[] flat(Object... parts) {
        return Stream.of(parts)
                .flatMap(part -> part instanceof List<?> list ? list.stream() : Stream.of(part))
                .toArray();
    }
}
