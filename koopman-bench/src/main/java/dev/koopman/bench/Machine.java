package dev.koopman.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where times were measured. */
record Machine(String processor, int cores, String system, String jvm, String jvmOptions) {
    static Machine current() throws IOException {
        return new Machine(
                field(Path.of("/proc/cpuinfo"), "model name").orElse(System.getProperty("os.arch")),
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name") + " " + System.getProperty("os.version"),
                System.getProperty("java.vm.name") + " " + Runtime.version(),
                String.join(" ", Build.OPTIONS));
    }

    /** Returns a value from one of Linux's files of {@code key: value} lines. */
    static Optional<String> field(Path file, String key) throws IOException {
        if (!Files.isReadable(file)) {
            return Optional.empty();
        }
        return Files.readAllLines(file).stream()
                .filter(line -> line.startsWith(key))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }

    @Override
    public String toString() {
        return processor + ", " + cores + " cores, " + system + ", " + jvm;
    }
}
