package dev.koopman.cli;

import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.io.ModelExport;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Write a model as C or an FMU, or its matrices for MATLAB or as JSON.",
        footer = {"  koopman export tanks.kpm -o tanks.mat", "  koopman export tanks.kpm -o tanks.c"})
final class ExportCommand extends Action {
    @Mixin
    private ModelArgument modelFile = new ModelArgument();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "A .mat, .json, .c or .fmu file. Default: JSON on standard output.")
    private @Nullable Path file;

    @Override
    void run(Console console) {
        KoopmanModel model = modelFile.load();
        if (file == null || OutputFile.isStandard(file)) {
            ByteArrayOutputStream json = new ByteArrayOutputStream();
            ModelExport.writeJson(model, json);
            console.print(json.toString(StandardCharsets.UTF_8));
            console.warn(ModelExport.omission(model).stream().toList());
        } else {
            ModelExport.write(model, file, warning -> console.warn(List.of(warning)));
        }
    }
}
