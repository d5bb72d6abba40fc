package dev.koopman.cli;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Write the features that observables make of each row.",
        footer = "  koopman lift run.csv --observables 'standardize | polynomial(degree=2)'")
final class LiftCommand extends Action {
    @Parameters(arity = "1..*", paramLabel = "DATA", description = "Data files, or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--observables",
            required = true,
            paramLabel = "SPEC",
            description = "The features to make of the state; koopman plugins observables lists them.")
    private String observables = "";

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        Observables recipe = Observables.parse(observables);
        try (FileData data = dataOptions.read(console, files)) {
            Lifting lifting = DataProfile.of(data).fit(recipe);
            if (lifting.history() > 0) {
                checkLengths(data, lifting.history() + 1, console);
            }
            output.write(console, StateColumns.alone(lifting.lift(data)), data);
        }
    }

    private static void checkLengths(DataSource data, int needed, Console console) {
        Lengths lengths = new Lengths(needed);
        data.read(lengths);
        if (lengths.longEnough == 0) {
            throw new DataException("too few rows: the longest episode has " + lengths.longest
                    + ", and the observables need " + needed);
        }
        if (lengths.longEnough < lengths.episodes) {
            console.warn(List.of(new Warning(
                    "short-episodes",
                    "left out " + Wording.count(lengths.episodes - lengths.longEnough, "episode")
                            + " with fewer than the " + needed + " rows that the observables need")));
        }
    }

    /** Counts the episodes that give a lifted row. */
    private static final class Lengths implements Consumer<Block> {
        private final int needed;
        private long rows;
        private long longest;
        private long episodes;
        private long longEnough;

        Lengths(int needed) {
            this.needed = needed;
        }

        @Override
        public void accept(Block block) {
            long before = block.startsEpisode() ? 0 : rows;
            rows = before + block.rows();
            longest = Math.max(longest, rows);
            episodes += block.startsEpisode() ? 1 : 0;
            longEnough += before < needed && rows >= needed ? 1 : 0;
        }
    }
}
