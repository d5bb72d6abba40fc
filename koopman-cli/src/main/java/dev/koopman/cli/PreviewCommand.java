package dev.koopman.cli;

import dev.koopman.api.error.DataException;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FilePreview;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show how a data file is read: its columns, their roles, and its times.",
        footer = {"  koopman preview run.csv", "  koopman preview run.csv --input pump --missing-value -999 --json"})
final class PreviewCommand extends Action {
    @Parameters(paramLabel = "DATA", description = "A data file, or - for standard input.")
    private Path file = Path.of("-");

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        FilePreview preview = dataOptions.preview(console, file);
        console.warn(preview.warnings());
        output.write(console, json.render(console, new PreviewSummary(preview)));
        if (preview.refusal().isPresent()) {
            throw new DataException(preview.refusal().get());
        }
    }
}
