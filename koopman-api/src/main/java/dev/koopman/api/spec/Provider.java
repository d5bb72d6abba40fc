package dev.koopman.api.spec;

import java.util.function.Function;

/**
 * Offers one algorithm to the {@link Registry}. Each service has a subclass, such as {@code ObservablesProvider}, which
 * an implementation extends with a public constructor that takes no arguments, and lists both in its
 * {@code module-info.java} and in {@code META-INF/services}.
 *
 * @param <T> what the service makes
 */
public abstract class Provider<T> {
    private final Declaration declaration;
    private final Function<Arguments, ? extends T> factory;

    /** Takes what the algorithm says of itself, and how to make it from checked arguments. */
    protected Provider(Declaration declaration, Function<Arguments, ? extends T> factory) {
        this.declaration = declaration;
        this.factory = factory;
    }

    /** Returns what the algorithm says of itself. */
    public final Declaration declaration() {
        return declaration;
    }

    /** Returns the algorithm's name. */
    public final String name() {
        return declaration.name();
    }

    /** Checks a spec's arguments and makes the algorithm. */
    public final T create(Spec.Call call) {
        return factory.apply(declaration.bind(call));
    }

    /** Returns the name of the jar or the module that holds this provider. */
    public final String origin() {
        return ClassOrigins.of(getClass());
    }
}
