package dev.koopman.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsoleTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    private Console failingWith(String reason) {
        OutputStream out = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException(reason);
            }

            @Override
            public void write(byte[] values, int offset, int length) throws IOException {
                write(0);
            }
        };
        return Console.of(InputStream.nullInputStream(), out, err);
    }

    @Test
    void aClosedPipeEndsQuietly() {
        Console console = failingWith("Broken pipe");
        assertThat(console.conclude(() -> console.print("x"))).isZero();
        assertThat(err.size()).isZero();
    }

    @Test
    void aFullDiskIsAFailure() {
        Console console = failingWith("No space left on device");
        assertThat(console.conclude(() -> console.print("x"))).isOne();
        assertThat(err.toString(StandardCharsets.UTF_8))
                .contains("No space left")
                .hasLineCount(1);
    }

    @Test
    void runningOutOfMemoryInAnyThreadNamesJavaOpts() {
        assertThat(failingWith("").conclude(() -> {
                    throw new IllegalStateException(new OutOfMemoryError());
                }))
                .isOne();
        assertThat(err.toString(StandardCharsets.UTF_8))
                .contains("JAVA_OPTS=-Xmx")
                .hasLineCount(1);
    }

    @Test
    void theBarWaitsThenDrawsThenLeavesAnEmptyLine() {
        long[] nanos = {0};
        StringWriter screen = new StringWriter();
        ProgressBar bar = new ProgressBar(new PrintWriter(screen), true, () -> nanos[0]);
        bar.update("fitting", 1, 4);
        assertThat(screen.toString()).isEmpty();
        nanos[0] = 2_000_000_000;
        bar.update("fitting", 2, 4);
        bar.update("fitting", 3, 4);
        bar.close();
        assertThat(screen.toString()).isEqualTo("\rfitting [##########----------] 50%  2 s\033[K\r\033[K");
    }

    @ParameterizedTest
    @CsvSource({
        "0,0",
        "-0.0,0",
        "1200,1200",
        "3.14159,3.142",
        "0.00099996,0.001",
        "1.47652e-7,1.477e-7",
        "-2e9,-2e9",
        "NaN,-"
    })
    void figuresHaveFourSignificantDigits(double value, String text) {
        assertThat(Figures.rounded(value)).isEqualTo(text);
    }

    @Test
    void aTableAlignsWideLettersAndKeepsACellOnItsLine() {
        assertThat(TextTable.ofNumbers()
                        .row("水位", "1")
                        .row("a\n", "10")
                        .toString()
                        .lines())
                .containsExactly("水位      1", "a\\" + "u000a  10");
    }
}
