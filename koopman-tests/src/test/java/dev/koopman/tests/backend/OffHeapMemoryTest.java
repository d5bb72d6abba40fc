package dev.koopman.tests.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Each test runs a JVM that holds five times its heap outside it, as one with Arrow data may. */
class OffHeapMemoryTest {
    @Test
    void memoryThatOthersHoldDoesNotStopTheNativeBackend() throws IOException, InterruptedException {
        assertThat(run("-Dnothing")).isEqualTo("0.5");
    }

    @Test
    void aLimitThatTheUserSetIsKeptAndNamed() throws IOException, InterruptedException {
        assertThat(run("-Dorg.bytedeco.javacpp.maxPhysicalBytes=150m")).contains("150 MB", "maxPhysicalBytes=0");
    }

    private static String run(String option) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-XX:MaxDirectMemorySize=200m",
                        "-XX:TieredStopAtLevel=1",
                        "-Dorg.bytedeco.javacpp.maxRetries=1",
                        option,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Solving.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static final class Solving {
        private Solving() {}

        public static void main(String[] arguments) {
            LinearAlgebra algebra = LinearAlgebra.named("openblas");
            ByteBuffer held = ByteBuffer.allocateDirect(160 << 20);
            try {
                System.out.println(
                        algebra.solve(Matrix.diagonal(2, 2), Matrix.identity(2)).get(0, 0));
            } catch (DataException refused) {
                System.out.println(refused.getMessage());
            } finally {
                Reference.reachabilityFence(held);
            }
        }
    }
}
