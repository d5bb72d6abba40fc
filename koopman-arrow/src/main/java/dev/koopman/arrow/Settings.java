package dev.koopman.arrow;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values behind the options. */
final class Settings {
    final List<String> state;
    final List<String> inputs;
    final @Nullable String time;
    final @Nullable String episode;
    final @Nullable String weight;
    final double timeStep;
    final boolean uneven;
    final TableOptions.Missing missing;

    Settings(TableOptions options) {
        if (options.resample().isPresent()
                || options.model().isPresent()
                || options.emptyState()
                || !options.nextState().isEmpty()
                || options.missing() == TableOptions.Missing.INTERPOLATE) {
            throw new SpecException(
                    "ArrowSource does not take withResample, forModel, withEmptyState, withNextState or withMissing(INTERPOLATE)");
        }
        state = options.state();
        inputs = options.inputs();
        time = options.time().orElse(null);
        episode = options.episode().orElse(null);
        weight = options.weight().orElse(null);
        timeStep = options.timeStep().orElse(Double.NaN);
        uneven = options.unevenTimes();
        missing = options.missing();
    }
}
