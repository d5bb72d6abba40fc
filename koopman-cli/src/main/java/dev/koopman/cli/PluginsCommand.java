package dev.koopman.cli;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.spec.Registry;
import dev.koopman.cli.console.Console;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "List every algorithm that was found, with its parameters and module.",
        footer = {
            "  koopman plugins",
            "  koopman plugins regressors",
            "  koopman --plugin-path my-plugin/target plugins chebyshev"
        })
final class PluginsCommand extends Action {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "List only this service or this algorithm.")
    private @Nullable String name;

    @Option(names = "--markdown", description = "Print a page of Markdown.")
    private boolean markdown;

    @Mixin
    private JsonOption json = new JsonOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Override
    void run(Console console) {
        if (markdown && json.isRequested()) {
            throw new SpecException("give --json or --markdown, not both");
        }
        PluginCatalogue catalogue = PluginCatalogue.of(Registry.current());
        catalogue = name == null ? catalogue : catalogue.only(name);
        output.write(console, markdown ? catalogue.markdown() : json.render(console, catalogue));
    }
}
