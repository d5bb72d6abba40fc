package dev.koopman.tests.contracts;

import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.analysis.ModeSelection;
import dev.koopman.api.analysis.ModeSelector;
import dev.koopman.api.analysis.ModeSelectorProvider;
import dev.koopman.api.analysis.ModelCheck;
import dev.koopman.api.analysis.ModelCheckProvider;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Spectrum;
import dev.koopman.api.spec.Arguments;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Chooses the modes of the largest modulus, and warns if they grow. */
public final class BrokenAnalysis extends Faults implements ModeSelector, ModelCheck {
    private int calls;

    private BrokenAnalysis(Arguments arguments) {
        super(arguments);
    }

    @Override
    public ModeSelection select(KoopmanModel model, DataSource data, Execution execution) {
        Spectrum spectrum = model.spectrum();
        if (has("beyond")) {
            return ModeSelection.of(spectrum.size());
        }
        if (has("half-a-pair") || (has("unseeded") && calls++ % 2 == 0)) {
            return ModeSelection.of(0);
        }
        return ModeSelection.of(IntStream.range(0, spectrum.size())
                .filter(j -> spectrum.eigenvalues().get(j).abs() > 0.99 * spectrum.spectralRadius())
                .toArray());
    }

    @Override
    public List<Warning> check(CheckContext context) {
        KoopmanModel model = context.model();
        if (has("needs-a-fit")) {
            Objects.requireNonNull(model.diagnostics().get("training-range"));
        }
        return model.spectrum().spectralRadius() > (has("cries-wolf") ? 0.9 : 1) && !has("silent")
                ? List.of(new Warning(has("bad-code") ? "It Grows" : "it-grows", "a mode grows"))
                : List.of();
    }

    public static final class Selector extends ModeSelectorProvider {
        public Selector() {
            super(DECLARATION, BrokenAnalysis::new);
        }
    }

    public static final class Check extends ModelCheckProvider {
        public Check() {
            super(DECLARATION, BrokenAnalysis::new);
        }
    }
}
