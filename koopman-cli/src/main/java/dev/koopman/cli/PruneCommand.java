package dev.koopman.cli;

import dev.koopman.analytics.modes.Pruning;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Spec;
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
        header = "Keep the few modes that evolve linearly on some data and rebuild it.",
        footer = {
            "  koopman prune big.kpm validation.csv -o small.kpm",
            "  koopman prune big.kpm validation.csv --point 12 -o small.kpm",
            "  koopman prune big.kpm validation.csv --method 'balanced(order=20)' -o small.kpm",
            "  koopman prune big.kpm validation.csv --method 'residual(tolerance=0.05)' -o small.kpm"
        })
final class PruneCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "DATA",
            description = "Measurements, best of all ones that the model was not fitted to.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--method",
            paramLabel = "SPEC",
            description =
                    "How to choose; koopman plugins mode-selectors lists the ways, and balanced(order=N) is balanced truncation. Default: pad21.")
    private String method = "pad21";

    @Option(
            names = "--point",
            paramLabel = "N",
            description = "Keep the modes of this point on the path that pad21 prints.")
    private @Nullable Integer point;

    @Mixin
    private ModelOutput output = new ModelOutput();

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private DataOptions dataOptions = new DataOptions();

    @Override
    void run(Console console) {
        Pruning pruning = pruning();
        KoopmanModel whole = modelFile.load();
        KoopmanModel pruned;
        try (FileData data = dataOptions.readFor(whole, console, files)) {
            pruned = pruning.withExecution(console.execution()).run(whole, data);
        }
        console.print(json.render(console, new PruningSummary(whole, pruned).then(output.save(pruned, console))));
    }

    private Pruning pruning() {
        Pruning named = Pruning.parse(method);
        if (point == null) {
            return named;
        }
        if (Spec.parse(method) instanceof Spec.Call call && call.name().equals("pad21")) {
            return Pruning.parse(call.with("point", new Spec.Numeral(point)).toString());
        }
        throw new SpecException("--point picks from the path of pad21, and " + method + " has none");
    }
}
