package dev.koopman.cli;

import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.PredictionInterval;
import dev.koopman.api.model.Scoring;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The level of the interval about a command's predictions, if one is asked for. */
final class IntervalOption {
    @Option(
            names = "--interval",
            paramLabel = "LEVEL",
            description =
                    "Add the interval that holds this share of the measurements, such as 0.9. It needs a model from search or fit --calibrate.")
    private @Nullable Double level;

    boolean isGiven() {
        return level != null;
    }

    Scoring addTo(Scoring scoring) {
        return level == null ? scoring : scoring.withInterval(level);
    }

    Optional<PredictionInterval> of(KoopmanModel model) {
        return Optional.ofNullable(level).map(model::interval);
    }
}
