package dev.koopman.cli;

import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.ModelFile;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A saved model, as a command's first argument. */
final class ModelArgument {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model file.")
    private Path file = Path.of("");

    String name() {
        return file.toString();
    }

    KoopmanModel load() {
        return ModelFile.read(file);
    }
}
