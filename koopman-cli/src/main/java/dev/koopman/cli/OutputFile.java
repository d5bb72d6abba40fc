package dev.koopman.cli;

import dev.koopman.api.error.SpecException;
import dev.koopman.io.AtomicFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The checks on any command's {@code -o}, made before it starts. Each of its other paths counts as an input, but a model may replace the one that it was made from. */
final class OutputFile {
    private OutputFile() {}

    static void check(ParseResult parsed) {
        OptionSpec option = parsed.matchedOption("-o");
        if (option == null) {
            return;
        }
        Path output = option.getValue();
        if (isStandard(output)) {
            if (option.paramLabel().equals("MODEL")) {
                throw new SpecException("a model cannot go to standard output: give -o a file's name");
            }
            return;
        }
        AtomicFile.requireWritable(output);
        for (ArgSpec argument : parsed.matchedArgs()) {
            boolean replacesModel =
                    option.paramLabel().equals("MODEL") && argument.paramLabel().equals("MODEL");
            if (!argument.equals(option) && !replacesModel && argument.auxiliaryTypes()[0] == Path.class) {
                argument.stringValues().forEach(input -> refuseSame(output, Path.of(input)));
            }
        }
    }

    /** Returns whether a path is {@code -}, which stands for standard input or output. */
    static boolean isStandard(Path file) {
        return file.toString().equals("-");
    }

    private static void refuseSame(Path output, Path input) {
        try {
            if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
                throw new SpecException(
                        "-o " + output + " would overwrite the input " + input + ": choose another name");
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
