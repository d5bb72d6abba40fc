package dev.koopman.cli;

import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.io.ModelFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command saves the model that it has made. */
final class ModelOutput {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL",
            description = "Save the model.")
    private @Nullable Path file;

    /** Saves the model if that was asked for, and returns its summary, which says so. */
    ModelSummary save(KoopmanModel model, Console console) {
        if (file != null) {
            ModelFile.write(model, file);
        }
        return ModelSummary.brief(model, console)
                .withFact("saved", file == null ? "no; -o MODEL saves it" : file.toString());
    }
}
