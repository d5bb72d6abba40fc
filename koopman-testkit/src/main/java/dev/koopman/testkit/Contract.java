package dev.koopman.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Provider;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.TestFactory;

/**
 * The claims that every implementation of one service must meet, as JUnit tests. The algorithms are made from specs
 * through the {@link Registry}, as a user's are, so their providers are tested too. A later release may add claims.
 *
 * <pre>{@code
 * class ChebyshevTest extends ObservablesContract {
 *     ChebyshevTest() {
 *         super("chebyshev", "chebyshev(degree=5)");
 *     }
 * }
 * }</pre>
 *
 * @param <R> what the service makes
 */
public abstract class Contract<R extends Recipe> {
    private final Class<? extends Provider<R>> service;
    private final Function<String, R> parser;
    private final List<String> specs;

    Contract(Class<? extends Provider<R>> service, Function<String, R> parser, String... specs) {
        if (specs.length == 0) {
            throw new SpecException("a contract needs at least one spec to test");
        }
        this.service = service;
        this.parser = parser;
        this.specs = List.of(specs);
    }

    /** Returns the service, as its provider class. */
    public final Class<? extends Provider<R>> service() {
        return service;
    }

    /** Returns the specs that are tested. */
    public final List<String> specs() {
        return specs;
    }

    /** Returns a test of each claim for each spec. JUnit calls it. */
    @TestFactory
    public final Stream<DynamicContainer> claims() {
        return specs.stream().map(spec -> {
            R recipe = parser.apply(spec);
            ClaimList claims = new ClaimList(spec);
            claims.add("prints as a spec that parses back", () -> parsesBack(recipe));
            if (recipe.spec() instanceof Spec.Call call) {
                claims.add(
                        "explains itself and its parameters",
                        () -> explains(
                                Registry.current().get(service, call.name()).declaration()));
            }
            state(recipe, claims);
            return claims.container();
        });
    }

    /** Adds the service's own claims. */
    abstract void state(R recipe, ClaimList claims);

    private void parsesBack(R recipe) {
        assertEquals(recipe.spec().toString(), recipe.toString(), "toString()");
        R again = parser.apply(recipe.toString());
        assertEquals(recipe, again);
        assertEquals(recipe.hashCode(), again.hashCode(), "hashCode()");
    }

    private static void explains(Declaration declaration) {
        assertFalse(declaration.summary().isBlank(), "the summary is blank");
        for (Parameter<?> parameter : declaration.parameters()) {
            assertFalse(parameter.help().isBlank(), parameter.name() + " has no help");
            Stream.concat(parameter.defaultSpec().stream(), parameter.candidates().stream())
                    .forEach(value -> assertTrue(
                            parameter.type().read(value).isPresent(),
                            parameter.name() + " offers " + value + ", which is not "
                                    + parameter.type().description()));
        }
    }
}
