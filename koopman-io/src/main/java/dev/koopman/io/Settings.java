package dev.koopman.io;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.Spelling;
import dev.koopman.io.text.TextOptions;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values behind the options. A null leaves the matter to the file. */
final class Settings {
    final List<String> state;
    final List<String> inputs;
    final @Nullable String time;
    final @Nullable String episode;
    final @Nullable String weight;
    final @Nullable Double timeStep;
    final @Nullable Double resampling;
    final @Nullable Path next;
    final @Nullable String variable;
    final boolean transpose;
    final TableOptions.Missing missing;
    final TextOptions text;
    final FileOptions.@Nullable DateOrder dateOrder;
    final @Nullable Schema model;
    final boolean emptyState;
    final Progress progress;
    final InputStream standardInput;
    final Spelling spelling;

    Settings(TableOptions table, FileOptions file) {
        if (table.unevenTimes() || !table.nextState().isEmpty()) {
            throw new SpecException("files do not take --uneven-times or --next-state");
        }
        state = table.state();
        inputs = table.inputs();
        time = table.time().orElse(null);
        episode = table.episode().orElse(null);
        weight = table.weight().orElse(null);
        timeStep = table.timeStep().isPresent() ? table.timeStep().getAsDouble() : null;
        resampling = table.resample().isPresent() ? table.resample().getAsDouble() : null;
        missing = table.missing();
        model = table.model().orElse(null);
        emptyState = table.emptyState();
        next = file.next().orElse(null);
        variable = file.variable().orElse(null);
        transpose = file.transpose();
        text = file.text();
        dateOrder = file.dateOrder().orElse(null);
        progress = file.progress();
        standardInput = file.standardInput();
        spelling = file.spelling();
    }
}
