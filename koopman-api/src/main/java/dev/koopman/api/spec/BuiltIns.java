package dev.koopman.api.spec;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Knows which of our artifacts offers a name, whether it is present or not. */
final class BuiltIns {
    private BuiltIns() {}

    /** Returns the sentence that says what to add. */
    static Optional<String> advice(Class<?> service, String name) {
        return linesWith(name)
                .filter(words -> words.get(1).equals(service.getSimpleName()))
                .map(words -> "Add the artifact dev.koopman:" + words.get(0)
                        + (words.get(0).equals("koopman-nn") ? ", or put --with nn before the command." : "."))
                .findFirst();
    }

    /** Returns the simple name of the first provider class under which this name is known. */
    static Optional<String> serviceOf(String name) {
        return linesWith(name).map(words -> words.get(1)).findFirst();
    }

    private static Stream<List<String>> linesWith(String name) {
        try (InputStream table = Objects.requireNonNull(BuiltIns.class.getResourceAsStream("built-ins.txt"))) {
            return Discovery.entries(table).stream()
                    .map(line -> List.of(line.split(" +")))
                    .filter(words -> words.subList(2, words.size()).contains(name));
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
