package dev.koopman.cli;

import dev.koopman.api.error.SpecException;
import dev.koopman.io.disk.AtomicFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The checks on any command's {@code -o} and other outputs, made before it starts. Each of its other paths counts as an input, but a model may replace the one that it was made from. */
final class OutputFile {
    private static final List<String> OPTIONS = List.of("-o", "--report", "--courses", "--reconstruction");

    private OutputFile() {}

    static void check(ParseResult parsed) {
        Map<Path, OptionSpec> outputs = new LinkedHashMap<>();
        OPTIONS.stream().map(parsed::matchedOption).filter(Objects::nonNull).forEach(option -> {
            OptionSpec other = outputs.put(absolute(option), option);
            if (other != null) {
                throw new SpecException(other.shortestName() + " and " + option.shortestName() + " both name "
                        + option.getValue() + ": choose two files");
            }
        });
        outputs.values().forEach(option -> check(parsed, option));
    }

    private static void check(ParseResult parsed, OptionSpec option) {
        Path output = option.getValue();
        String name = option.shortestName();
        boolean isModel = option.paramLabel().equals("MODEL");
        if (isStandard(output)) {
            if (isModel || !name.equals("-o")) {
                throw new SpecException((isModel ? "a model" : "this " + (name.equals("--report") ? "report" : "table"))
                        + " cannot go to standard output: give " + name + " a file's name");
            }
            return;
        }
        AtomicFile.requireWritable(output);
        for (ArgSpec argument : parsed.matchedArgs()) {
            boolean replacesModel = isModel && argument.paramLabel().equals("MODEL");
            if (!argument.equals(option) && !replacesModel && argument.auxiliaryTypes()[0] == Path.class) {
                argument.stringValues().forEach(input -> refuseSame(name, output, Path.of(input)));
            }
        }
    }

    private static Path absolute(OptionSpec option) {
        return option.<Path>getValue().toAbsolutePath().normalize();
    }

    /** Returns whether a path is {@code -}, which stands for standard input or output. */
    static boolean isStandard(Path file) {
        return file.toString().equals("-");
    }

    private static void refuseSame(String option, Path output, Path input) {
        try {
            if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
                throw new SpecException(
                        option + " " + output + " would overwrite the input " + input + ": choose another name");
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
