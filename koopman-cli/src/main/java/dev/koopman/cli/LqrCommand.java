package dev.koopman.cli;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.cli.console.Figures;
import dev.koopman.cli.console.JsonObject;
import dev.koopman.cli.console.Summary;
import dev.koopman.cli.console.TextTable;
import dev.koopman.control.Cost;
import dev.koopman.control.Lqr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Design the feedback that holds a model at a set point at the least cost.",
        footer = {
            "  koopman lqr tanks.kpm --set-point 5",
            "  koopman lqr arm.kpm --state-weight 10,1 --input-weight 0.01 --json"
        })
final class LqrCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Option(
            names = "--state-weight",
            split = ",",
            paramLabel = "Q,...",
            hideParamSyntax = true,
            description = "The weight of each state channel's squared error, or one for all. Default: 1.")
    private double[] stateWeights = {1};

    @Option(
            names = "--input-weight",
            split = ",",
            paramLabel = "R,...",
            hideParamSyntax = true,
            description = "The weight of each squared input, or one for all. Default: 1.")
    private double[] inputWeights = {1};

    @Option(
            names = "--set-point",
            split = ",",
            paramLabel = "X,...",
            hideParamSyntax = true,
            description = "The state to hold, with a value for each channel. Default: the origin.")
    private double @Nullable [] setPoint;

    @Option(
            names = "--discount",
            paramLabel = "F",
            description = "Multiply the cost by this for each step ahead, to ignore slow modes. Default: 1.")
    private double discount = 1;

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Override
    void run(Console console) {
        Cost cost = Cost.diagonal(stateWeights, inputWeights).withDiscount(discount);
        KoopmanModel model = modelFile.load();
        Lqr regulator = Lqr.of(model, setPoint == null ? cost : cost.withSetPoint(setPoint));
        console.warn(regulator.warnings());
        output.write(console, json.render(console, new Design(model, regulator)));
    }

    private record Design(KoopmanModel model, Lqr regulator) implements Summary {
        @Override
        public String text() {
            Channels channels = model.schema().channels();
            List<String> headings = new ArrayList<>(List.of("feature z", "z*"));
            channels.inputs().forEach(input -> headings.add("K for " + input));
            TextTable gains = TextTable.ofNumbers().row(headings);
            List<String> features = model.lifting().output().state();
            double[] rest = regulator.restLifted();
            for (int feature = 0; feature < rest.length; feature++) {
                List<String> cells = new ArrayList<>(List.of(features.get(feature), Wording.number(rest[feature])));
                Arrays.stream(regulator.gain().column(feature))
                        .mapToObj(Wording::number)
                        .forEach(cells::add);
                gains.row(cells);
            }
            return TextTable.ofText()
                            .row("feedback", "u = u* - K (z - z*)")
                            .row("state held", named(channels.state(), regulator.restState()))
                            .row("u*", named(channels.inputs(), regulator.restInput()))
                            .row(
                                    "closed loop",
                                    "spectral radius "
                                            + Figures.fixed(regulator
                                                    .closedLoopEigenvalues()
                                                    .get(0)
                                                    .abs()))
                    + "\n" + gains;
        }

        @Override
        public void json(JsonObject json) {
            json.texts("state", model.schema().channels().state())
                    .texts("inputs", model.schema().channels().inputs())
                    .texts("features", model.lifting().output().state())
                    .matrix("gain", regulator.gain())
                    .numbers("restState", regulator.restState())
                    .numbers("restInput", regulator.restInput())
                    .numbers("restLifted", regulator.restLifted())
                    .complexNumbers("closedLoopEigenvalues", regulator.closedLoopEigenvalues())
                    .number("riccatiResidual", regulator.riccatiResidual());
        }

        private static String named(List<String> names, double[] values) {
            return Wording.list(IntStream.range(0, values.length)
                    .mapToObj(i -> names.get(i) + " = " + Wording.number(values[i]))
                    .toList());
        }
    }
}
