package dev.koopman.cli;

import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.cli.report.Report;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Write one HTML page on a model, and on how it predicts some data.",
        footer = {"  koopman report tanks.kpm test.csv -o tanks.html", "  koopman report tanks.kpm -o tanks.html"})
final class ReportCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Parameters(index = "1..*", arity = "0..*", paramLabel = "DATA", description = "Measurements to compare with.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private ChecksOption checks = new ChecksOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        KoopmanModel model = modelFile.load();
        Report report = ReportFile.of(model, console);
        if (files.isEmpty()) {
            dataOptions.requireUnused();
        } else {
            try (FileData data = dataOptions.readFor(model, console, files)) {
                report.withData(data, Report.Origin.UNKNOWN, console)
                        .withWarnings(checks.onNewData(model, data, console));
            }
        }
        output.write(
                console, report.html(modelFile.name() + (files.isEmpty() ? "" : " on " + ReportFile.names(files))));
    }
}
