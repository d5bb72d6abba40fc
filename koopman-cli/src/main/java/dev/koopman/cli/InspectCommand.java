package dev.koopman.cli;

import dev.koopman.analytics.modes.ResidualDmd;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show where a model came from, and all its modes.",
        footer = {"  koopman inspect sunspots.kpm", "  koopman inspect sunspots.kpm sunspots.csv --json"})
final class InspectCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DATA",
            description = "Adds each mode's residual on this file, and its amplitude at the first rows.")
    private @Nullable Path file;

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        KoopmanModel model = modelFile.load();
        ModelSummary summary = ModelSummary.whole(model, console);
        if (file != null) {
            try (FileData data = dataOptions.readFor(model, console, List.of(file))) {
                summary.withStart(EpisodeEnds.first(data, model.startRows()));
                try {
                    summary.withResiduals(
                            ResidualDmd.of(model, data, console.execution()).residuals());
                } catch (KoopmanException unfit) { // A few rows are enough for the amplitudes.
                    console.warn(List.of(new Warning("no-residuals", "no residuals: " + unfit.getMessage())));
                }
            }
        }
        output.write(console, json.render(console, summary));
    }
}
