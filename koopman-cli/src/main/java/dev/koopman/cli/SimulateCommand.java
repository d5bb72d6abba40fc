package dev.koopman.cli;

import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Scoring;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Predict each episode from its first rows and its inputs alone.",
        description = "%nThe rows that the model starts from are echoed. State cells after them may be empty.",
        footer = {
            "  koopman simulate tanks.kpm plan.csv -o predicted.csv",
            "  logger | koopman simulate tanks.kpm - --horizon 10 --interval 0.99"
        })
final class SimulateCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "DATA",
            description = "The starts, and the inputs of every row.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--horizon",
            paramLabel = "H",
            description =
                    "Predict each row from the measurements H rows before. With --interval, mark those outside it. Rows on standard input are answered as they arrive.")
    private @Nullable Integer horizon;

    @Mixin
    private IntervalOption interval = new IntervalOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        Scoring scoring = interval.addTo(horizon == null ? Scoring.simulation() : Scoring.horizon(horizon));
        KoopmanModel model = modelFile.load();
        if (horizon != null && output.isStandard() && files.equals(List.of(Path.of("-")))) {
            new LiveSimulation(model, scoring, horizon, stream -> dataOptions.readFor(model, stream, files), console)
                    .run();
            return;
        }
        try (FileData data = horizon == null
                ? dataOptions.readPlanFor(model, console, files)
                : dataOptions.readFor(model, console, files)) {
            output.write(console, StateColumns.labelled(model.simulate(data, scoring)), data);
        }
    }
}
