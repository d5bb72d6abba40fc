package dev.koopman.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that each check of {@link ManualTest} can fail. */
class WrongPageTest {
    private static final String PAGE = """
            ```sh
            mvn verify
            cat > decay.csv <<'EOF'
            level
            9
            3
            1
            EOF
            ./koopman fit decay.csv --regressor 'edmd(ridge=0)' \\
                -o decay.kpm   # a comment
            ```
            ```text
            ...
            data  2 pairs from 3 rows ...
            1     0.333  0.333333 ...
            ```
            <!-- not run: it needs a cluster -->
            ```sh
            spark-submit job.jar
            ```
            ```java
            public class Half {
                public static void main(String[] args) {
                    System.out.println("half: " + Math.sqrt(0.25));
                }
            }
            ```
            ```text
            half: 0.50
            ```
            """;

    @TempDir
    Path folder;

    @Test
    void aRightPagePasses() throws IOException {
        Walkthrough.follow(page(PAGE), folder);

        assertThat(Path.of("decay.kpm")).exists();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            0.333  0.333333  | 0.335  0.333333  | line 12: the page shows
            2 pairs          | 3 pairs          | line 12: the page shows
            2 pairs          | 2 couples        | line 12: the page shows
            0.333333 ...     | 0.333333         | line 12: the page shows
            --regressor      | --solver         | unknown option
            fit decay.csv    | fit other.csv    | other.csv
            'edmd(ridge=0)'  | edmd(ridge=0)    | what needs single quotes
            mvn verify       | make             | a command that the test can run
            not run:         | later:           | a command that the test can run
            Math.sqrt        | Math.root        | line 24: cannot find symbol
            half: 0.50       | half: -0.50      | line 28: the page shows
            ```text          | ```              | mark the block
            """)
    void aWrongPageFailsAndSaysWhere(String right, String wrong, String message) throws IOException {
        Page page = page(PAGE.replace(right, wrong));

        assertThatThrownBy(() -> Walkthrough.follow(page, folder))
                .isInstanceOf(AssertionError.class)
                .hasMessageStartingWith("page.md line ")
                .hasMessageContaining(message);
    }

    @Test
    void aFragmentMayUseOnlyWhatExistsAndWhatItDeclares() throws IOException {
        Page page = page("""
                <!-- given: import java.io.File; double[] x; File data; -->
                ```java
                model.simulate(x, (int) data.length());
                ```
                ```java
                model.spectrum();
                model.simulate(x, 1);
                model.simulation();
                ```
                """);

        assertThat(JavaBlocks.errors(page.fences(), folder))
                .satisfiesExactly(
                        error -> assertThat(error).startsWith("page.md line 7: cannot find symbol"),
                        error -> assertThat(error).startsWith("page.md line 8: cannot find symbol"));
    }

    @Test
    void aLinkToNoFileOrNoHeadingIsFound() throws IOException {
        Page page = page("""
                # Fits: `dmd`, `edmd`
                # Limits
                # Limits
                [a](#fits-dmd-edmd) [b](page.md#limits-1) [c](https://example.org/absent.md) [d](absent.md)

                | e |
                | --- |
                | [f](page.md#limits-2) ![g](absent.png) |
                """);

        assertThat(page.brokenLinks()).containsExactly("absent.md", "page.md#limits-2", "absent.png");
    }

    private Page page(String markdown) throws IOException {
        return Page.read(Files.writeString(folder.resolve("page.md"), markdown));
    }
}
