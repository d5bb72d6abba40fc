package dev.koopman.cli;

import dev.koopman.api.error.Warning;
import dev.koopman.cli.console.Console;
import dev.koopman.cli.console.JsonObject;
import dev.koopman.cli.console.Summary;
import java.util.List;
import picocli.CommandLine.Option;

/** Chooses between a summary's two forms. */
final class JsonOption {
    @Option(names = "--json", description = "Print one JSON object and nothing else.")
    private boolean requested;

    boolean isRequested() {
        return requested;
    }

    /** Returns the form that was asked for. The JSON has the warnings that the console has noted so far. */
    String render(Console console, Summary summary) {
        if (!requested) {
            return summary.text();
        }
        return JsonObject.render(json -> {
            summary.json(json);
            List<Warning> warnings = console.warnings();
            json.texts("warnings", warnings.stream().map(Warning::message).toList())
                    .texts("warningCodes", warnings.stream().map(Warning::code).toList());
        });
    }
}
