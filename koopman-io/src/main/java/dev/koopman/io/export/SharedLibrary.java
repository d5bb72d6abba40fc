package dev.koopman.io.export;

import dev.koopman.api.data.Progress;
import dev.koopman.io.disk.TemporaryFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Compiles an FMU's sources for this machine, with a compiler that takes the options of GCC. */
final class SharedLibrary {
    private SharedLibrary() {}

    /**
     * Returns the path at which FMI 2.0 keeps this machine's library.
     *
     * @throws IOException if the standard names no such platform
     */
    static String placeInUnit(String identifier) throws IOException {
        String system = System.getProperty("os.name");
        String bits = System.getProperty("os.arch").contains("64") ? "64/" : "32/";
        if (system.startsWith("Linux")) {
            return "binaries/linux" + bits + identifier + ".so";
        }
        if (system.startsWith("Mac")) {
            return "binaries/darwin" + bits + identifier + ".dylib";
        }
        if (system.startsWith("Windows")) {
            return "binaries/win" + bits + identifier + ".dll";
        }
        throw new IOException("FMI 2.0 has no binaries for " + system);
    }

    /**
     * Returns the library of some sources, which are given by their files' names.
     *
     * @param compiler its command, with any options after spaces, as the variable CC has them
     * @throws IOException if it cannot be started, or fails
     */
    static byte[] compile(String compiler, Map<String, String> sources) throws IOException {
        Path folder = Files.createTempDirectory("koopman-fmu-");
        Path library = folder.resolve("library.out");
        Path log = folder.resolve("compiler.log");
        List<Path> files = Stream.concat(
                        sources.keySet().stream().map(folder::resolve), Stream.of(library, log, folder))
                .toList();
        files.forEach(TemporaryFiles::add);
        try {
            List<String> command = new ArrayList<>(List.of(compiler.strip().split("\\s+", -1)));
            command.addAll(
                    List.of("-std=c99", "-O2", "-shared", "-fPIC", "-fvisibility=hidden", "-o", library.toString()));
            for (Map.Entry<String, String> source : sources.entrySet()) {
                Path file = Files.writeString(folder.resolve(source.getKey()), source.getValue());
                if (source.getKey().endsWith(".c")) {
                    command.add(file.toString());
                }
            }
            command.add("-lm");
            if (exitStatus(new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(log.toFile())
                            .start())
                    != 0) {
                throw new IOException(compiler + " failed ("
                        + new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                                .lines()
                                .findFirst()
                                .orElse("with no message")
                        + ")");
            }
            return Files.readAllBytes(library);
        } finally {
            files.forEach(TemporaryFiles::delete);
        }
    }

    private static int exitStatus(Process process) throws IOException {
        try {
            return process.waitFor();
        } catch (InterruptedException stopped) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
            Progress.checkInterrupt();
            throw new IOException("the compiler was interrupted", stopped);
        }
    }
}
