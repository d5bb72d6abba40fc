package dev.koopman.tests.modules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.PluginLoader;
import dev.koopman.api.spec.Registry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginLoaderTest {
    private static final String SOURCE = """
            import dev.koopman.api.lifting.*;
            import dev.koopman.api.spec.*;
            import java.util.List;

            public class P extends DeclaredRecipe implements Observables {
                P(Arguments arguments) { super(arguments); }
                public Lifting fit(DataProfile data) {
                    return Lifting.of(this, data.channels(), List.of(Feature.computed("cube")),
                            (x, z) -> z[0] = x[0] * x[0] * x[0]);
                }
                public abstract static class Base extends ObservablesProvider {
                    Base(String name) { super(Declaration.of(name, "the cube"), P::new); }
                }
                public static class Cube extends Base { public Cube() { super("cube"); } }
                public static class Rival extends Base { public Rival() { super("cube"); } }
                public static class Newer extends Base { public Newer() { super("newer"); } }
                public static class Garbled extends Base { public Garbled() { super("garbled"); } }
                public static class Shy extends Base { Shy() { super("shy"); } }
                public static class Throws extends Base {
                    public Throws() { super("throws"); throw new IllegalStateException("no licence"); }
                }
                public static class Static extends Base {
                    static final int N = Integer.parseInt("many");
                    public Static() { super("static"); }
                }
                public static class Library extends Base { public Library() { super("library"); } }
                public static class Needy extends Library {}
                public static class Stranger {}
                public static class Provider extends ObservablesProvider {
                    public Provider() { super(Declaration.of("unlisted", "the cube"), P::new); }
                }
            }
            """;

    private static final Map<String, byte[]> CLASSES = new HashMap<>();

    @TempDir
    Path folder;

    @BeforeAll
    static void compile(@TempDir Path build) throws Exception {
        Path source = Files.writeString(build.resolve("P.java"), SOURCE);
        Path api = Path.of(Koopman.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        int status = ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, "-proc:none", "-cp", api.toString(), source.toString());
        assertThat(status).isZero();
        try (Stream<Path> files = Files.list(build)) {
            for (Path file : files.toList()) {
                CLASSES.put(file.getFileName().toString().replace(".class", ""), Files.readAllBytes(file));
            }
        }
        CLASSES.get("P$Newer")[6] = 1; // The high byte of the class file's version.
        CLASSES.put("P$Garbled", Arrays.copyOf(CLASSES.get("P$Garbled"), 40));
    }

    @BeforeEach
    void addASoundPlugin() throws IOException {
        jar("cube.jar", "P$Cube", "P", "P$Base");
    }

    @Test
    void aBuildsTargetFolderWorksAsItIs() throws IOException {
        Files.createDirectory(folder.resolve("classes"));
        jar("cube-sources.jar", "P$Cube");
        jar("original-cube.jar", "P$Cube");
        Files.copy(folder.resolve("cube.jar"), folder.resolve("same.jar"));
        assertThat(warnings()).isEmpty();
        assertThat(loaded(() -> Registry.current()
                        .get(ObservablesProvider.class, "cube")
                        .origin()))
                .isEqualTo("cube.jar");
    }

    @ParameterizedTest
    @CsvSource({
        "P$Throws, no licence",
        "P$Static, many",
        "P$Newer, built for a newer Java",
        "P$Garbled, ClassFormatError",
        "P$Shy, no public constructor",
        "P$Needy, needs the class P$Library",
        "P$Stranger, does not extend ObservablesProvider",
        "P.Absent, no such class",
        "not a name, no such class"
    })
    void aProviderThatFailsIsReportedByJarAndTheRestWork(String provider, String reason) throws IOException {
        jar("a bad+1.jar", provider);
        assertThat(warnings()).singleElement().asString().contains("a bad+1.jar", provider, reason);
    }

    @Test
    void aDamagedJarIsReportedAndTheRestWork() throws IOException {
        byte[] whole = Files.readAllBytes(folder.resolve("cube.jar"));
        Files.write(folder.resolve("cut.jar"), Arrays.copyOf(whole, whole.length / 2));
        Files.write(folder.resolve("empty.jar"), new byte[0]);
        assertThat(warnings())
                .satisfiesExactly(
                        first -> assertThat(first.message()).contains("cut.jar is damaged"),
                        second -> assertThat(second.message()).contains("empty.jar is damaged"));
    }

    @Test
    void anUnknownNameMentionsThePluginThatFailed() throws IOException {
        jar("newer.jar", "P$Newer");
        assertThatThrownBy(() -> loaded(() -> Observables.parse("newer")))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("unknown observables", "newer.jar", "newer Java");
    }

    @Test
    void aMistypedNameOffersThePlugins() {
        assertThatThrownBy(() -> loaded(() -> Observables.parse("cueb"))).hasMessageContaining("Did you mean cube?");
    }

    @Test
    void twoProvidersWithOneNameAreAnErrorThatNamesBoth() throws IOException {
        jar("rival.jar", "P$Rival");
        assertThatThrownBy(() -> loaded(() -> Observables.parse("cube")))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("P$Cube in cube.jar", "P$Rival in rival.jar");
    }

    @Test
    void twoVersionsOfOnePluginAreAnErrorThatNamesBoth() throws IOException {
        jar("cube-2.jar", "P$Cube");
        assertThatThrownBy(() -> PluginLoader.of(List.of(folder)))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("cube.jar", "cube-2.jar");
    }

    @Test
    void aFolderThatIsMissingIsAnErrorAndOneWithoutJarsAWarning() throws IOException {
        assertThatThrownBy(() -> PluginLoader.of(List.of(folder.resolve("typo"))))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("typo does not exist");
        Files.delete(folder.resolve("cube.jar"));
        assertThat(loaded(() -> Registry.current().warnings()))
                .extracting(Warning::code)
                .containsExactly("no-plugins");
    }

    @Test
    void aJarThatListsNoProviderGetsAHintUnlessItIsALibrary() throws IOException {
        unlistedJar("library.jar", "P$Stranger");
        assertThat(warnings()).isEmpty();

        unlistedJar("forgetful.jar", "P$Provider");
        assertThat(warnings()).singleElement().asString().contains("forgetful.jar", "META-INF/services");

        Files.delete(folder.resolve("cube.jar"));
        assertThatThrownBy(() -> loaded(() -> Observables.parse("cube")))
                .hasMessageContainingAll("library.jar", "META-INF/services");
    }

    @Test
    void aThreadWhoseLoaderKnowsNothingOfKoopmanFindsBuiltInsAndPlugins() {
        Trajectory halving = Trajectory.of(new double[][] {{8}, {4}, {2}, {1}});
        ClassLoader foreign = ClassLoader.getPlatformClassLoader();
        Supplier<Integer> plugged = () -> Loaders.within(
                PluginLoader.of(List.of(folder)),
                () -> Koopman.parse("identity + cube", "edmd").fit(halving).a().rows());

        assertThat(Loaders.within(
                        foreign,
                        () -> Koopman.parse("identity", "edmd").fit(halving).a().rows()))
                .isEqualTo(1);
        assertThat(Loaders.within(foreign, plugged)).isEqualTo(2);
    }

    @Test
    void aModelLoadsWithItsPluginAndNamesItWithout() throws IOException {
        Trajectory halving = Trajectory.of(new double[][] {{8}, {4}, {2}, {1}});
        SavedPart saved = loaded(
                () -> Koopman.parse("identity + cube", "edmd").fit(halving).save());
        assertThat(loaded(() -> KoopmanModel.restore(saved).lifting().lift(3))).containsExactly(3, 27);
        assertThatThrownBy(() -> KoopmanModel.restore(saved))
                .isInstanceOf(ModelFileException.class)
                .hasMessageContainingAll("plugin", "\"cube\"");
    }

    /** Returns the warnings, once the sound plugin and a built-in have been seen to work together. */
    private List<Warning> warnings() throws IOException {
        return loaded(() -> {
            Observables both = Observables.parse("identity + cube");
            assertThat(DataProfile.of(Channels.of(1, 0)).fit(both).lift(2)).containsExactly(2, 8);
            return Registry.current().warnings();
        });
    }

    private <T> T loaded(Supplier<T> work) throws IOException {
        try (PluginLoader plugins = PluginLoader.of(List.of(folder))) {
            return Loaders.within(plugins, work);
        }
    }

    private void jar(String name, String provider, String... others) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            zip.putNextEntry(new ZipEntry("META-INF/services/" + ObservablesProvider.class.getName()));
            zip.write((provider + " # the only one\n").getBytes(UTF_8));
            for (String type :
                    Stream.concat(Stream.of(provider), Stream.of(others)).toList()) {
                if (CLASSES.containsKey(type)) {
                    zip.putNextEntry(new ZipEntry(type + ".class"));
                    zip.write(CLASSES.get(type));
                }
            }
        }
    }

    private void unlistedJar(String name, String type) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            zip.putNextEntry(new ZipEntry(type + ".class"));
            zip.write(CLASSES.get(type));
        }
    }
}
