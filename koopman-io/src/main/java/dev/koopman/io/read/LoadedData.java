package dev.koopman.io.read;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.io.write.TimeStyle;
import java.util.List;
import java.util.function.Consumer;

/** The checked rows of some files, which {@code blocks} sends to a consumer as often as it is asked. */
public record LoadedData(
        Schema schema, Consumer<Consumer<Block>> blocks, long rows, TimeStyle timeStyle, List<Warning> warnings) {}
