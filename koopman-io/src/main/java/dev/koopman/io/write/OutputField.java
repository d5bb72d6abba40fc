package dev.koopman.io.write;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.io.array.GridSink;
import dev.koopman.io.field.CfTimes;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes the rows of a source on its grid, with the episodes one after another. Inputs and weights are not written. */
public final class OutputField {
    /** Blocks are columns and a file takes rows, so they pass through a buffer of about this many values. */
    private static final int BUFFER_VALUES = 1 << 20;

    private final DataSource source;
    private final TimeStyle timeStyle;
    private final Optional<CfTimes.Counted> dates;
    private long written;
    private long episodes;
    private long inEpisode;

    public OutputField(DataSource source, TimeStyle timeStyle, Optional<CfTimes.Counted> dates) {
        this.source = source;
        this.timeStyle = timeStyle;
        this.dates = dates;
    }

    public void write(String extension, SeekableByteChannel channel, Progress progress) throws IOException {
        Schema schema = source.schema();
        Channels channels = schema.channels();
        int size = channels.state().size();
        double[][] columns = new double[schema.columns()][Math.max(1, BUFFER_VALUES / schema.columns())];
        try (GridSink sink =
                GridSink.create(extension, channel, channels.grid().orElseThrow(), channels.complex(), labels())) {
            source.read(block -> {
                episodes += block.startsEpisode() ? 1 : 0;
                inEpisode = block.startsEpisode() ? 0 : inEpisode;
                for (int k = 0; k < block.rows(); k++, inEpisode++) {
                    int row = k % columns[0].length;
                    if (row == 0) {
                        block.copy(k, Math.min(columns[0].length, block.rows() - k), columns, 0);
                    }
                    double time = schema.timeColumn() < 0
                            ? (double) inEpisode * schema.timeStep()
                            : timeStyle.number(columns[schema.timeColumn()][row]);
                    sink.write(
                            new double[] {
                                dates.map(counted -> counted.toFile().applyAsDouble(time))
                                        .orElse(time),
                                (double) episodes
                            },
                            Arrays.stream(columns, 0, size)
                                    .mapToDouble(column -> column[row])
                                    .toArray(),
                            Arrays.stream(columns, size, channels.stateWidth())
                                    .mapToDouble(column -> column[row])
                                    .toArray());
                    progress.update("writing", ++written, source.rowCount().orElse(-1));
                }
            });
        }
    }

    private List<GridSink.Label> labels() {
        Map<String, String> meaning = dates.map(counted -> Map.of(
                        "axis",
                        "T",
                        "units",
                        counted.file().units(),
                        "calendar",
                        counted.file().calendar()))
                .orElse(Map.of("axis", "T", "units", source.schema().timeUnit()));
        return List.of(
                new GridSink.Label(source.schema().timeName().orElse("time"), meaning),
                new GridSink.Label(source.schema().episodeName().orElse("episode"), Map.of()));
    }
}
