package dev.koopman.cli;

import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Write the time derivative of each state column.",
        footer = "  koopman differentiate run.csv --method 'savitzky-golay(window=11, degree=3)'")
final class DifferentiateCommand extends Action {
    @Parameters(arity = "1..*", paramLabel = "DATA", description = "Data files, or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--method",
            paramLabel = "SPEC",
            description =
                    "How to differentiate; koopman plugins differentiators lists the ways. Default: finite-difference.")
    private String method = "finite-difference";

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        Differentiator differentiator = Differentiator.parse(method);
        try (FileData data = dataOptions.read(console, files)) {
            output.write(console, StateColumns.labelled(differentiator.differentiate(data)), data);
        }
    }
}
