package dev.koopman.analytics.checks;

import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.analysis.ModelCheck;
import dev.koopman.api.analysis.ModelCheckProvider;
import dev.koopman.api.error.Warning;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.util.List;

/** Passes on the model's own warning {@code unstable}. */
public final class StabilityCheck extends DeclaredRecipe implements ModelCheck {
    private static final Declaration DECLARATION =
            Declaration.of("stability", "whether a mode grows too fast").supporting(Capability.values());

    private StabilityCheck(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code stability}. */
    public static StabilityCheck create() {
        return new StabilityCheck(DECLARATION.defaults());
    }

    @Override
    public List<Warning> check(CheckContext context) {
        return context.model().warnings().stream()
                .filter(warning -> warning.code().equals("unstable"))
                .toList();
    }

    /** Offers {@code stability} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ModelCheckProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, StabilityCheck::new);
        }
    }
}
