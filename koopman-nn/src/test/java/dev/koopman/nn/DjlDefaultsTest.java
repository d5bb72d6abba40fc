package dev.koopman.nn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.ModelFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DjlDefaultsTest {
    @Test
    void whatTheUserHasSetIsLeftAlone() {
        Properties properties = new Properties();
        properties.setProperty("ai.djl.offline", "false");
        DjlDefaults.apply(properties, Map.of());
        assertThat(properties).containsEntry("ai.djl.offline", "false").containsEntry("OPT_OUT_TRACKING", "true");
    }

    @Test
    void aLibtorchOfTheUsersOwnGetsAFlavourThatTheGlueHas(@TempDir Path folder) throws IOException {
        Path library = Files.createFile(folder.resolve(System.mapLibraryName("torch")));
        assertThat(flavour(folder.resolve("typo"))).isNull();
        assertThat(flavour(library)).isEqualTo("cpu");
        Files.createFile(folder.resolve(System.mapLibraryName("torch_cuda")));

        assertThat(ClassLoader.getSystemResource("jnilib/linux-x86_64/" + flavour(folder) + "/libdjl_torch.so"))
                .asString()
                .contains("/cu");
        try (InputStream glue = ClassLoader.getSystemResourceAsStream("jnilib/pytorch.properties")) {
            assertThat(glue).asString(StandardCharsets.UTF_8).contains("=" + DjlDefaults.VERSION + "-");
        }
    }

    @Test
    void anotherVersionInTheEnvironmentIsNamedAsTheCause() {
        assertThat(DjlDefaults.advice(new Properties(), Map.of("PYTORCH_VERSION", "2.5.1")))
                .contains("2.5.1", "env -u PYTORCH_VERSION");
        assertThat(DjlDefaults.advice(new Properties(), Map.of("PYTORCH_VERSION", DjlDefaults.VERSION)))
                .doesNotContain("PYTORCH_VERSION");
    }

    /** The other JVM has no DJL, so its fit ends at the first use of it, and nothing can reach the network. */
    @Test
    void trackingAndDownloadsAreOffBeforeDjlIsFirstUsed() throws IOException, InterruptedException {
        assertThat(withoutDjl(Fitting.class, List.of(), "-"))
                .startsWith("before: null null")
                .contains("could not load PyTorch", "pytorch-native-cpu")
                .endsWith("after: true true");
    }

    @Test
    void aTrainedModelRunsWithoutDjlAndThisModule(@TempDir Path folder) throws IOException, InterruptedException {
        KoopmanModel model = Samples.fit(Nndmd.create().withDecoder(4).withIterations(3), Samples.linear(false, 4, 4));
        Path file = folder.resolve("model.kpm");
        ModelFile.write(model, file);
        String output = withoutDjl(
                Loading.class,
                List.of(Path.of("koopman-nn", "target", "classes").toString()),
                file.toString());
        assertThat(Double.parseDouble(output)).isCloseTo(model.predict(new double[] {1, 2})[0], within(1e-12));
    }

    private static String flavour(Path libtorch) {
        Properties properties = new Properties();
        DjlDefaults.apply(properties, Map.of("PYTORCH_LIBRARY_PATH", libtorch.toString()));
        return properties.getProperty("PYTORCH_FLAVOR");
    }

    private static String withoutDjl(Class<?> main, List<String> alsoWithout, String argument)
            throws IOException, InterruptedException {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains(File.separator + "djl" + File.separator))
                .filter(entry -> alsoWithout.stream().noneMatch(entry::endsWith))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-XX:TieredStopAtLevel=1", "-cp", classPath, main.getName(), argument)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static final class Fitting {
        private Fitting() {}

        public static void main(String[] arguments) {
            if (ClassLoader.getSystemResource("ai/djl/engine/Engine.class") != null) {
                throw new IllegalStateException("DJL must be absent");
            }
            print("before");
            try {
                Samples.fit(Nndmd.create(), Samples.linear(false, 4));
            } catch (SpecException absent) {
                System.out.println(absent.getMessage());
            }
            print("after");
        }

        private static void print(String when) {
            System.out.println(
                    when + ": " + System.getProperty("ai.djl.offline") + " " + System.getProperty("OPT_OUT_TRACKING"));
        }
    }

    static final class Loading {
        private Loading() {}

        public static void main(String[] arguments) {
            if (ClassLoader.getSystemResource("dev/koopman/nn/Nndmd.class") != null) {
                throw new IllegalStateException("the module must be absent");
            }
            System.out.println(ModelFile.read(Path.of(arguments[0])).predict(new double[] {1, 2})[0]);
        }
    }
}
