package dev.koopman.cli;

import dev.koopman.analytics.search.Candidate;
import dev.koopman.analytics.search.Search;
import dev.koopman.analytics.search.SearchResult;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.Rollout;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        header = "Choose observables, regressor and settings by validation, and fit the winner.",
        footer = {
            "  koopman search tanks.csv --input pump -o tanks.kpm",
            "  koopman search sales.csv --horizon 24 -o sales.kpm",
            "  koopman search run.csv --candidates 40 --max-history 20 --seed 1 -o run.kpm"
        })
final class SearchCommand extends Action {
    @Parameters(arity = "1..*", paramLabel = "DATA", description = "Data files, or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--budget",
            paramLabel = "SECONDS",
            description = "The most time to search. Ctrl-C ends it sooner, with the best so far. Default: 60.")
    private @Nullable Double budget;

    @Option(
            names = "--candidates",
            paramLabel = "N",
            description = "The most candidates. Without --budget there is then no limit on time, and the run repeats.")
    private @Nullable Integer candidates;

    @Option(
            names = "--max-history",
            paramLabel = "ROWS",
            description = "The most rows that the model may need to start. Default: 128.")
    private @Nullable Integer maxHistory;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The order of candidates, and their random dictionaries. Default: 0.")
    private int seed;

    @Option(
            names = "--horizon",
            paramLabel = "STEPS",
            description =
                    "How far ahead the model is to predict. Default: short and long horizons, or with inputs the whole record.")
    private @Nullable Integer horizon;

    @Mixin
    private FeedthroughOption feedthrough = new FeedthroughOption();

    @Mixin
    private ModelOutput output = new ModelOutput();

    @Mixin
    private ReportFile report = new ReportFile();

    @Mixin
    private ChecksOption checks = new ChecksOption();

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Spec
    private CommandSpec arguments = CommandSpec.create();

    @Override
    void run(Console console) {
        Search search = search().withExecution(console.execution());
        try (FileData data = dataOptions.read(console, files)) {
            SearchResult result = ControlC.interrupting(() -> search.run(data));
            ModelSummary summary = output.save(result.model(), console);
            report.write(summary, data, files, checks.onTrainingData(result.model(), data, console), console);
            console.print(json.render(console, new SearchSummary(result, fitCommand(result.winner())).then(summary)));
        }
    }

    private Search search() {
        Search search = Search.create().withSeed(seed).withFeedthrough(feedthrough.isGiven());
        search = horizon == null ? search : search.withHorizon(horizon);
        if (budget != null) {
            if (!(budget > 0)) {
                throw new SpecException("--budget must be above 0 seconds, not " + Wording.number(budget));
            }
            search = search.withBudget(Duration.ofNanos((long) Math.ceil(budget * 1e9)));
        }
        search = candidates == null ? search : search.withCandidates(candidates);
        return maxHistory == null ? search : search.withMaxHistory(maxHistory);
    }

    private String fitCommand(Candidate winner) {
        ShellCommand command = new ShellCommand("koopman", "fit");
        files.forEach(command::file);
        command.repeat(arguments, "dataOptions").repeat(arguments, "global");
        command.option("--observables", winner.observables()).option("--regressor", winner.regressor());
        if (winner.rollout() == Rollout.RELIFT) {
            command.option("--rollout", Parsing.word(winner.rollout()));
        }
        if (winner.koopman().hasFeedthrough()) {
            command.word("--feedthrough");
        }
        if (winner.isRefined()) {
            command.word("--refine");
        }
        return command.repeat(arguments, "output").toString();
    }
}
