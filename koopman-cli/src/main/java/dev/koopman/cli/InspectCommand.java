package dev.koopman.cli;

import dev.koopman.analytics.modes.ResidualDmd;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
            index = "1..*",
            arity = "0..*",
            paramLabel = "DATA",
            description = "Adds each mode's residual on this data, and its amplitude at the first rows.")
    private List<Path> files = new ArrayList<>();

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
        if (files.isEmpty()) {
            dataOptions.requireUnused();
        } else {
            try (FileData data = dataOptions.readFor(model, console, files)) {
                summary.withStart(EpisodeEnds.first(data, model.startRows()));
                summary.withResiduals(residuals(model, data, console));
            }
        }
        output.write(console, json.render(console, summary));
    }

    /** They are NaN where the data cannot give them, since a few rows are enough for the amplitudes. */
    private static double[] residuals(KoopmanModel model, FileData data, Console console) {
        try {
            return ResidualDmd.of(model, data, console.execution()).residuals();
        } catch (KoopmanException unfit) {
            console.warn(List.of(new Warning("no-residuals", "no residuals: " + unfit.getMessage())));
            double[] unknown = new double[model.spectrum().size()];
            Arrays.fill(unknown, Double.NaN);
            return unknown;
        }
    }
}
