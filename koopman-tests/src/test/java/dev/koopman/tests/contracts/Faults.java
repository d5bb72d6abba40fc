package dev.koopman.tests.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.testkit.Contract;
import dev.koopman.tests.modules.Loaders;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;

/** What the deliberately broken algorithms share. Each is called {@code broken}, and takes the fault to show. */
abstract class Faults extends DeclaredRecipe {
    private static final Parameter<String> FAULT = Parameter.of("fault", ValueType.text(), "none", "what goes wrong");
    static final Declaration DECLARATION = Declaration.of("broken", "sound, but for one fault", FAULT);

    Faults(Arguments arguments) {
        super(arguments);
    }

    final boolean has(String fault) {
        return arguments().get(FAULT).equals(fault);
    }

    /** Returns the failures among the claims that start with these words. No other test sees the provider. */
    static List<String> failures(Contract<?> contract, Class<?> provider, String claim, Path folder)
            throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(contract.service().getName()), provider.getName());
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, provider.getClassLoader())) {
            return Loaders.within(loader, () -> {
                List<DynamicTest> tests = contract.claims()
                        .flatMap(DynamicContainer::getChildren)
                        .filter(test -> test.getDisplayName().startsWith(claim))
                        .map(DynamicTest.class::cast)
                        .toList();
                assertThat(tests).as("the claims that start with " + claim).isNotEmpty();
                return tests.stream()
                        .map(test -> catchThrowable(test.getExecutable()::execute))
                        .filter(Objects::nonNull)
                        .map(Throwable::getMessage)
                        .toList();
            });
        }
    }
}
