package dev.koopman.cli;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Table;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.control.Mpc;
import dev.koopman.control.MpcController;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Control a plant: read a row of measurements, and write a row of inputs, for each time step.",
        footer = {
            "  koopman mpc tanks.kpm --set-point 5 --input-bounds 0,10",
            "  koopman mpc reactor.kpm --measured-input feed --rate-bounds -1,1"
        })
final class MpcCommand extends Action {
    /** The default penalty over the largest state weight. It leaves a thousandth of the pull beyond a bound. */
    private static final double PENALTY_RATIO = 1000;

    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Mixin
    private CostOptions costs = new CostOptions();

    @Option(names = "--horizon", paramLabel = "N", description = "The steps to plan ahead. Default: 30.")
    private int horizon = 30;

    @Option(
            names = "--input-bounds",
            split = ",",
            converter = End.class,
            paramLabel = "LOW,HIGH",
            hideParamSyntax = true,
            description = "Hard bounds on all inputs or, repeated, on each. An end may be inf or -inf.")
    private double[] inputBounds = {};

    @Option(
            names = "--rate-bounds",
            split = ",",
            converter = End.class,
            paramLabel = "LOW,HIGH",
            hideParamSyntax = true,
            description = "Hard bounds on the inputs' change in one step.")
    private double[] rateBounds = {};

    @Option(
            names = "--state-bounds",
            split = ",",
            converter = End.class,
            paramLabel = "LOW,HIGH",
            hideParamSyntax = true,
            description = "Soft bounds on all state channels or, repeated, on each.")
    private double[] stateBounds = {};

    @Option(
            names = "--state-penalty",
            paramLabel = "P",
            description = "The weight of a squared excess over those. Default: 1000 times the largest state weight.")
    private @Nullable Double penalty;

    @Option(
            names = "--measured-input",
            split = ",",
            paramLabel = "NAME,...",
            hideParamSyntax = true,
            description = "Inputs that are read from each row, and not moved.")
    private List<String> measured = new ArrayList<>();

    @Option(
            names = "--last-input",
            split = ",",
            paramLabel = "U,...",
            hideParamSyntax = true,
            description = "The inputs before the first row. Default: those that hold its measurement.")
    private double @Nullable [] lastInput;

    @Option(
            names = "--disturbance-steps",
            paramLabel = "N",
            description = "The steps over which a disturbance is averaged, or 0 to leave a steady offset. Default: 10.")
    private @Nullable Double disturbanceSteps;

    @Mixin
    private OutputOption output = new OutputOption();

    /** Reads a number, or an infinite end as other languages print it. */
    static final class End implements CommandLine.ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            try {
                return Double.valueOf(text.strip().replaceFirst("(?i)inf(inity)?$", "Infinity"));
            } catch (NumberFormatException malformed) {
                throw new CommandLine.TypeConversionException("'" + text + "' is not a number, inf or -inf");
            }
        }
    }

    @Override
    void run(Console console) {
        KoopmanModel model = modelFile.load();
        BufferedReader lines = new BufferedReader(new InputStreamReader(console.in(), StandardCharsets.UTF_8));
        Iterator<String> rows = lines.lines().iterator();
        Channels channels = model.schema().channels();
        double[] setPoint = costs.setPoint().orElseGet(() -> middleState(model));
        // The design comes first, so that a mistake in the options shows without any input.
        Mpc design = design(model, setPoint);
        MpcController controller = design.controller();
        if (lastInput != null) {
            controller.applied(lastInput);
        }
        if (!rows.hasNext()) {
            throw new DataException("standard input is empty: give it a header with " + Wording.list(channels.state())
                    + ", and then a row for each step");
        }
        LoopColumns columns = new LoopColumns(rows.next(), channels, measured, horizon);
        if (costs.setPoint().isEmpty()) {
            if (Arrays.stream(columns.reference).allMatch(column -> column < 0) && !hasSeenOrigin(model)) {
                throw new SpecException(
                        "there is no set point, and the origin is outside the model's training range: give --set-point, or a column "
                                + channels.state().get(0) + "_ref");
            }
            // A channel without a column of its own is held at the origin, as lqr holds it.
            Arrays.setAll(setPoint, i -> columns.reference[i] < 0 ? 0 : setPoint[i]);
        }
        CsvLoop loop = new CsvLoop(controller, columns, setPoint, console);
        loop.warnOnce(columns.warnings());
        loop.warnOnce(costs.setPoint().isPresent() ? design.warnings() : List.of());
        output.stream(console, out -> {
            out.accept(columns.outputHeader());
            rows.forEachRemaining(row -> out.accept(loop.answer(row)));
        });
    }

    private Mpc design(KoopmanModel model, double[] setPoint) {
        Mpc design = Mpc.of(model, costs.cost().withSetPoint(setPoint), horizon)
                .withMeasuredInputs(measured.toArray(String[]::new));
        double weight = costs.largestStateWeight() > 0 ? costs.largestStateWeight() : 1;
        design = design.withInputBounds(ends(inputBounds, 0, "--input-bounds"), ends(inputBounds, 1, "--input-bounds"))
                .withRateBounds(ends(rateBounds, 0, "--rate-bounds"), ends(rateBounds, 1, "--rate-bounds"))
                .withStateBounds(
                        ends(stateBounds, 0, "--state-bounds"),
                        ends(stateBounds, 1, "--state-bounds"),
                        penalty == null ? PENALTY_RATIO * weight : penalty);
        if (disturbanceSteps == null) {
            return design.withDisturbanceEstimate();
        }
        return disturbanceSteps == 0 ? design : design.withDisturbanceEstimate(disturbanceSteps);
    }

    /** Returns the first or the second value of each pair, or an infinite end if there are none. */
    private static double[] ends(double[] pairs, int side, String option) {
        if (pairs.length % 2 != 0) {
            throw new SpecException(
                    option + " takes pairs LOW,HIGH, and was given " + Wording.count(pairs.length, "value"));
        }
        return pairs.length == 0
                ? new double[] {side == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY}
                : IntStream.range(0, pairs.length / 2)
                        .mapToDouble(pair -> pairs[2 * pair + side])
                        .toArray();
    }

    /** Returns the middle of the training range, from which the columns NAME_ref then move the set point. */
    private static double[] middleState(KoopmanModel model) {
        return stateRanges(model)
                .mapToDouble(range -> (range[0] + range[1]) / 2)
                .toArray();
    }

    private static boolean hasSeenOrigin(KoopmanModel model) {
        return stateRanges(model).allMatch(range -> range[0] <= 0 && range[1] >= 0);
    }

    /** Returns the lowest and the highest training value of each state channel, or zeros if the model does not say. */
    private static Stream<double[]> stateRanges(KoopmanModel model) {
        Table range = model.diagnostics().get(Table.TRAINING_RANGE);
        return IntStream.range(0, model.schema().channels().state().size())
                .mapToObj(i -> range == null ? new double[2] : range.values().row(i));
    }
}
