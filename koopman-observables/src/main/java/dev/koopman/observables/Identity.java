package dev.koopman.observables;

import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;

/** The state as it is: z = x. */
public final class Identity extends DeclaredRecipe implements Observables {
    private static final Declaration DECLARATION =
            Declaration.of("identity", "the state as it is").supporting(Capability.COMPLEX);

    private Identity(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code identity}. */
    public static Identity create() {
        return new Identity(DECLARATION.defaults());
    }

    @Override
    public Lifting fit(DataProfile data) {
        return Lifting.identity(data.channels());
    }

    /** Offers {@code identity} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Identity::new);
        }
    }
}
