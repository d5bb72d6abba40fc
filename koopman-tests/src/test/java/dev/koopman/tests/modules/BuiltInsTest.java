package dev.koopman.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.Provider;
import dev.koopman.api.spec.Registry;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BuiltInsTest {
    private static final String TABLE = "koopman-api/src/main/resources/dev/koopman/api/spec/built-ins.txt";

    /** Sees the classes, but none of the lists of providers. */
    private static final ClassLoader BARE = new ClassLoader(BuiltInsTest.class.getClassLoader()) {
        @Override
        public Enumeration<URL> getResources(String name) {
            return Collections.emptyEnumeration();
        }
    };

    @Test
    void theTableOfBuiltInsHasJustTheRealProviders() {
        List<String> real = new ArrayList<>();
        for (Class<? extends Provider<?>> service : Project.services()) {
            for (Provider<?> provider : Registry.current().providers(service)) {
                String artifact = provider.getClass().getName().replaceFirst("dev.koopman.(\\w+).*", "koopman-$1");
                real.add(String.join(" ", artifact, service.getSimpleName(), provider.name()));
            }
        }
        assertThat(table().filter(row -> Project.isPresent(row.get(0))
                                && !Project.listedProviders(row.get(0)).isEmpty())
                        .map(row -> String.join(" ", row)))
                .as(TABLE)
                .containsExactlyInAnyOrderElementsOf(real);
    }

    @Test
    void theTableHasANameForEachProviderOfAModuleThatIsNotOnThisPath() {
        for (String module : Project.modules()) {
            List<String> providers = Project.listedProviders(module).values().stream()
                    .flatMap(List::stream)
                    .toList();
            List<String> names = table().filter(row -> row.get(0).equals(module))
                    .map(row -> '"' + row.get(2) + '"')
                    .toList();
            if (!Project.isPresent(module)) {
                assertThat(names).as(module + " in " + TABLE).hasSameSizeAs(providers);
                assertThat(Project.sources(module, "src/main/java").collect(Collectors.joining()))
                        .contains(names);
            }
        }
    }

    @Test
    void eachNameOfAnAbsentModuleSaysWhichArtifactToAdd() {
        for (Class<? extends Provider<?>> service : Project.services()) {
            table().filter(row -> row.get(1).equals(service.getSimpleName()))
                    .forEach(row -> assertThatThrownBy(() -> Loaders.within(
                                    BARE, () -> Registry.current().get(service, row.get(2))))
                            .isInstanceOf(SpecException.class)
                            .hasMessageContainingAll('"' + row.get(2) + '"', "dev.koopman:" + row.get(0)));
        }
    }

    @Test
    void theNetworkAlsoNamesItsOption() {
        assertThatThrownBy(() -> Loaders.within(BARE, () -> Regressor.parse("nndmd(latent=3)")))
                .hasMessageContainingAll("dev.koopman:koopman-nn", "--with nn");
    }

    @Test
    void aModelWhoseLiftingIsInAnAbsentModuleSaysWhichToAdd() {
        Channels channels = Channels.of(2, 0);
        SavedPart saved =
                DataProfile.of(channels).fit(Observables.parse("polynomial")).save();
        assertThatThrownBy(() -> Loaders.within(BARE, () -> Lifting.restore(saved, channels)))
                .isInstanceOf(ModelFileException.class)
                .hasMessageContainingAll("polynomial", "dev.koopman:koopman-observables");
    }

    /** Returns an artifact, a service and a name in each row. */
    private static Stream<List<String>> table() {
        return Project.read(Project.ROOT.resolve(TABLE))
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> List.of(line.split(" +", -1)))
                .flatMap(words -> words.stream().skip(2).map(name -> List.of(words.get(0), words.get(1), name)));
    }
}
