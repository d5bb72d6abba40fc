package dev.koopman.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.manual.Page.Fence;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Follows a page from top to bottom, as a reader would, in an empty working directory. */
final class Walkthrough {
    private Walkthrough() {}

    /** Fails at the first block that does not run, or whose output is not the real one. */
    static void follow(Page page, Path classes) throws IOException {
        emptyWorkingDirectory();
        Optional<String> printed = Optional.empty();
        for (Fence block : page.fences()) {
            try {
                printed = block.note("not run").isPresent() ? Optional.empty() : step(block, printed, classes);
            } catch (Exception | AssertionError failure) {
                throw new AssertionError(block.place() + ": " + failure.getMessage(), failure);
            }
        }
    }

    /** Returns the output that a later block may show. */
    private static Optional<String> step(Fence block, Optional<String> printed, Path classes) throws Exception {
        return switch (block.language()) {
            case "sh" -> ShellBlocks.run(block.text()).or(() -> printed);
            case "java" -> Optional.of(JavaBlocks.run(block, classes));
            case "text" -> {
                String real = printed.orElseThrow(() -> new AssertionError("no block before it printed this"));
                assertThat(ShownOutput.matches(block.text(), real))
                        .withFailMessage("the page shows%n%s%nbut the output is%n%s", block.text(), real)
                        .isTrue();
                yield Optional.empty();
            }
            case "xml" -> printed;
            default -> throw new AssertionError("mark the block as sh, java, text or xml");
        };
    }

    /** A JVM cannot change its directory, so the POM starts this one in a folder that holds nothing of value. */
    private static void emptyWorkingDirectory() throws IOException {
        Path directory = Path.of("").toAbsolutePath();
        assertThat(directory).as("the working directory").endsWithRaw(Path.of("target", "scratch"));
        List<Path> files;
        try (Stream<Path> entries = Files.list(directory)) {
            files = entries.filter(Files::isRegularFile).toList();
        }
        for (Path file : files) {
            Files.delete(file);
        }
    }
}
