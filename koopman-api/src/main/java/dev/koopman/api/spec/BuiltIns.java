package dev.koopman.api.spec;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Knows which of our artifacts offers a name, whether it is present or not. */
final class BuiltIns {
    private BuiltIns() {}

    /** Returns the sentence that says what to add. */
    static Optional<String> advice(Class<?> service, String name) {
        try (InputStream table = Objects.requireNonNull(BuiltIns.class.getResourceAsStream("built-ins.txt"))) {
            return Discovery.entries(table).stream()
                    .map(line -> List.of(line.split(" +")))
                    .filter(words -> words.get(1).equals(service.getSimpleName())
                            && words.subList(2, words.size()).contains(name))
                    .map(words -> "Add the artifact dev.koopman:" + words.get(0)
                            + (words.get(0).equals("koopman-nn") ? ", or put --with nn before the command." : "."))
                    .findFirst();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
