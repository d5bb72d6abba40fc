package dev.koopman.cli;

import dev.koopman.api.Koopman;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import dev.koopman.io.ModelFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Fit a model to measurements, and show its leading modes.",
        footer = {
            "  koopman fit run.csv --observables 'delay(count=9) | polynomial(degree=2)' -o run.kpm",
            "  koopman fit tanks.csv --input pump --regressor 'hdmdc(delays=8)' -o tanks.kpm"
        })
final class FitCommand extends Action {
    @Parameters(arity = "1..*", paramLabel = "DATA", description = "Data files, or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--observables",
            paramLabel = "SPEC",
            description = "The lifting; koopman plugins lists them. Default: identity.")
    private String observables = "identity";

    @Option(
            names = "--regressor",
            paramLabel = "SPEC",
            description = "How to find the dynamics. Default: edmd, least squares.")
    private String regressor = "edmd";

    @Option(
            names = "--rollout",
            paramLabel = "WAY",
            description = "lifted (the default) stays linear; relift lifts the state again at each step.")
    private Rollout rollout = Rollout.LIFTED;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL",
            description = "Save the model.")
    private @Nullable Path modelFile;

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        Koopman recipe = Koopman.parse(observables, regressor)
                .withRollout(rollout)
                .withExecution(Execution.standard().withProgress(console.progress()));
        KoopmanModel model;
        try (FileData data = dataOptions.read(console, files)) {
            model = recipe.fit(data);
        }
        if (modelFile != null) {
            ModelFile.write(model, modelFile);
        }
        ModelSummary summary = ModelSummary.brief(model, console)
                .withFact("saved", modelFile == null ? "no; -o MODEL saves it" : modelFile.toString());
        console.print(json.render(console, summary));
    }
}
