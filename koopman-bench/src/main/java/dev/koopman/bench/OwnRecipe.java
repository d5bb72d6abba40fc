package dev.koopman.bench;

import dev.koopman.bench.jobs.Catalogue;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that put any recipe in place of the built-in jobs. */
final class OwnRecipe {
    @Option(names = "--observables", paramLabel = "SPEC", description = "Times a fit with these observables.")
    @Nullable
    String observables;

    @Option(names = "--regressor", paramLabel = "SPEC", description = "Times a fit with this regressor.")
    @Nullable
    String regressor;

    @Option(names = "--data", paramLabel = "WORKLOAD", description = "Whose data to fit. Default: slow-manifold.")
    String data = "slow-manifold";

    @Option(
            names = "--max-error",
            paramLabel = "X",
            description = "The fit's largest one-step error, over that of predicting no change. Default: 0.9.")
    double maxError = 0.9;

    boolean isGiven() {
        return observables != null || regressor != null;
    }

    /** Returns the name of its job or, if no spec is given, those of the built-in jobs. */
    List<String> names() {
        return isGiven()
                ? List.of(Catalogue.nameOf(
                        Objects.requireNonNullElse(observables, "identity"),
                        Objects.requireNonNullElse(regressor, "edmd"),
                        data,
                        maxError))
                : Catalogue.names();
    }
}
