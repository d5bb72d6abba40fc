package dev.koopman.cli;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.PredictionInterval;
import dev.koopman.cli.console.Console;
import dev.koopman.io.FileData;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Predict the rows after the end of each episode.",
        description = "%nA model with inputs goes one step. For more, give their future values to koopman simulate.",
        footer = {
            "  koopman forecast sunspots.kpm sunspots.csv --steps 22",
            "  koopman forecast sales.kpm sales.csv --steps 24 --interval 0.9"
        })
final class ForecastCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "DATA", description = "The measurements so far.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--steps", required = true, paramLabel = "N", description = "How many rows to predict.")
    private int steps;

    @Mixin
    private IntervalOption interval = new IntervalOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        if (steps < 1) {
            throw new SpecException("--steps must be at least 1, not " + steps);
        }
        KoopmanModel model = modelFile.load();
        List<String> inputs = model.schema().channels().inputs();
        if (steps > (model.hasFeedthrough() ? 0 : 1) && !inputs.isEmpty()) {
            throw new DataException("the model needs future values of its inputs (" + Wording.list(inputs)
                    + "). Write the last " + Wording.count(model.startRows(), "measured row")
                    + " to a file, add rows with those values and empty state cells, and use koopman simulate.");
        }
        Optional<PredictionInterval> bounds = interval.of(model);
        try (FileData data = dataOptions.readFor(model, console, files)) {
            List<Trajectory> ends = usable(EpisodeEnds.last(data, model.startRows()), model.startRows(), console);
            output.write(console, StateColumns.labelled(new Forecasts(model, bounds, ends, steps)), data);
        }
    }

    private static List<Trajectory> usable(List<Trajectory> ends, int needed, Console console) {
        List<Trajectory> tooShort =
                ends.stream().filter(end -> end.rows() < needed).toList();
        if (!tooShort.isEmpty()) {
            String reason = "episode " + tooShort.get(0).label() + " ends with "
                    + Wording.count(tooShort.get(0).rows(), "unbroken row") + ", and the model starts from " + needed;
            if (tooShort.size() == ends.size()) {
                throw new DataException("too few rows: " + reason);
            }
            console.warn(List.of(new Warning(
                    "short-episodes",
                    "left out " + Wording.count(tooShort.size(), "episode") + " as too short: " + reason)));
        }
        return ends.stream().filter(end -> end.rows() >= needed).toList();
    }

    /** One forecast after another, each computed as it is read. */
    private static final class Forecasts implements DataSource {
        private final KoopmanModel model;
        private final Optional<PredictionInterval> bounds;
        private final List<Trajectory> ends;
        private final int steps;
        private final Trajectory firstStep;

        /** The first of each kind, among the forecasts that have been read. */
        private final Map<String, Warning> warnings = new LinkedHashMap<>();

        Forecasts(KoopmanModel model, Optional<PredictionInterval> bounds, List<Trajectory> ends, int steps) {
            this.bounds = bounds;
            this.model = model;
            this.ends = ends;
            this.steps = steps;
            firstStep = after(ends.get(0), 1);
        }

        private Trajectory after(Trajectory end, int rows) {
            Trajectory forecast = model.forecast(end, rows);
            return bounds.map(known -> known.addTo(forecast)).orElse(forecast);
        }

        @Override
        public Schema schema() {
            return firstStep.schema();
        }

        @Override
        public void read(Consumer<Block> consumer) {
            for (Trajectory end : ends) {
                Trajectory forecast = after(end, steps);
                forecast.warnings().forEach(warning -> warnings.putIfAbsent(warning.code(), warning));
                forecast.read(consumer);
            }
        }

        @Override
        public OptionalLong rowCount() {
            return OptionalLong.of((long) steps * ends.size());
        }

        @Override
        public List<Warning> warnings() {
            return List.copyOf(warnings.values());
        }
    }
}
