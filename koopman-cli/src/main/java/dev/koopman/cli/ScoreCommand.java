package dev.koopman.cli;

import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Score;
import dev.koopman.api.model.Scoring;
import dev.koopman.cli.console.Console;
import dev.koopman.cli.console.ScoreSummary;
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
        header = "Measure the error of a model's predictions.",
        footer = {
            "  koopman score tanks.kpm test.csv --skip 100",
            "  koopman score tanks.kpm test.csv --horizon 10 --json"
        })
final class ScoreCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "DATA", description = "Measurements to compare with.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--skip", paramLabel = "N", description = "Leave each episode's first N rows out of the score.")
    private int skip;

    @Option(
            names = "--horizon",
            paramLabel = "H",
            description = "Score H-step predictions from every row, not one simulation of each episode.")
    private @Nullable Integer horizon;

    @Mixin
    private IntervalOption interval = new IntervalOption();

    @Mixin
    private ChecksOption checks = new ChecksOption();

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        Scoring scoring = interval.addTo(horizon == null ? Scoring.simulation() : Scoring.horizon(horizon))
                .withSkip(skip)
                .withProgress(console.progress());
        KoopmanModel model = modelFile.load();
        Score score;
        try (FileData data = dataOptions.readFor(model, console, files)) {
            score = model.score(data, scoring);
            checks.onNewData(model, data, console);
        }
        console.warn(score.warnings());
        String subject = horizon == null ? "Simulation" : "Prediction " + Wording.count(horizon, "step") + " ahead";
        output.write(console, json.render(console, new ScoreSummary(subject, score, interval.isGiven())));
    }
}
