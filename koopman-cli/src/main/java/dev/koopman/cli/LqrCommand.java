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
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "Design the feedback that holds a model at a set point at the least cost.",
        footer = {
            "  koopman lqr tanks.kpm --set-point 5",
            "  koopman lqr arm.kpm --state-weight 10,1 --input-weight 0.01 --json"
        })
final class LqrCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Mixin
    private CostOptions costs = new CostOptions();

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Override
    void run(Console console) {
        Cost cost = costs.cost();
        KoopmanModel model = modelFile.load();
        Lqr regulator = Lqr.of(model, cost);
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
