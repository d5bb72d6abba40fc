package dev.koopman.io;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Grid;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Spectrum;
import dev.koopman.io.array.GridSink;
import dev.koopman.io.disk.AtomicFile;
import dev.koopman.io.export.MatModes;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes a model's {@linkplain Spectrum#modes() modes} on its grid, with NaN in masked cells. Without a grid they lie
 * along one axis of channels. Immutable.
 *
 * <pre>{@code
 * ModeExport.of(model).write(Path.of("modes.nc"));
 * }</pre>
 */
public final class ModeExport {
    private final KoopmanModel model;
    private final Grid grid;
    private final int[] modes;
    private final List<Complex> amplitudes;

    private ModeExport(KoopmanModel model, Grid grid, int[] modes, List<Complex> amplitudes) {
        this.model = model;
        this.grid = grid;
        this.modes = modes;
        this.amplitudes = amplitudes;
    }

    /** Returns the export of all modes. */
    public static ModeExport of(KoopmanModel model) {
        Channels channels = model.schema().channels();
        Grid grid = channels.grid()
                .orElseGet(() -> Grid.of(
                        List.of(new Grid.Variable("modes", "")),
                        List.of(Grid.Axis.numbered("channel", channels.state().size()))));
        return new ModeExport(
                model, grid, IntStream.range(0, model.spectrum().size()).toArray(), List.of());
    }

    /** Returns the export of the modes at these places in the spectrum, from 0. In a file they count from 1. */
    public ModeExport withModes(int... chosen) {
        Arrays.stream(chosen)
                .forEach(mode -> Objects.checkIndex(mode, model.spectrum().size()));
        return new ModeExport(model, grid, chosen.clone(), amplitudes);
    }

    /** Returns this export with an amplitude for each mode of the spectrum, which {@code .nc} and {@code .mat} keep. */
    public ModeExport withAmplitudes(List<Complex> ofAllModes) {
        return new ModeExport(model, grid, modes, List.copyOf(ofAllModes));
    }

    /**
     * Writes mode × grid to {@code .npy}, {@code .nc} or {@code .mat}, and the {@link #table()} to any other file.
     *
     * @throws SpecException if the model's read-out is nonlinear
     */
    public void write(Path file) {
        String extension = Formats.isGzip(file) ? "" : Formats.extension(file);
        if (GridSink.writes(extension)) {
            AtomicFile.writeChannel(file, channel -> writeGrid(extension, channel));
        } else if (extension.equals("mat")) {
            AtomicFile.write(
                    file, out -> MatModes.write(grid, model.spectrum().modes().selectColumns(modes), facts(), out));
        } else {
            TableWriter.create().write(table(), file);
        }
    }

    /** Returns a row for each channel: its name or else its variable and its coordinates, and each mode's two parts. */
    public DataSource table() {
        Matrix shapes = model.spectrum().modes();
        List<String> state = model.schema().channels().state();
        boolean gridded = model.schema().channels().grid().isPresent();
        List<Grid.Axis> axes = gridded ? grid.axes() : List.of();
        List<String> names = new ArrayList<>(axes.stream().map(Grid.Axis::name).toList());
        Arrays.stream(modes)
                .forEach(mode -> names.addAll(List.of("mode" + (mode + 1) + "_real", "mode" + (mode + 1) + "_imag")));
        return new DataSource() {
            @Override
            public Schema schema() {
                return Schema.of(new Channels(names, List.of(), false))
                        .withEpisodeName(gridded ? "variable" : "channel");
            }

            @Override
            public void read(Consumer<Block> consumer) {
                double[][] row = new double[names.size()][1];
                for (int channel = 0; channel < state.size(); channel++) {
                    int[] indexes = grid.indexes(grid.place(channel));
                    for (int k = 0; k < axes.size(); k++) {
                        row[k][0] = axes.get(k).coordinates().get(indexes[k], 0);
                    }
                    for (int k = 0; k < modes.length; k++) {
                        row[axes.size() + 2 * k][0] = shapes.get(channel, modes[k]);
                        row[axes.size() + 2 * k + 1][0] = shapes.imag(channel, modes[k]);
                    }
                    consumer.accept(Block.of(
                            gridded
                                    ? grid.variables()
                                            .get(grid.place(channel) / grid.cells())
                                            .name()
                                    : state.get(channel),
                            true,
                            row,
                            0,
                            1));
                }
            }
        };
    }

    private void writeGrid(String extension, SeekableByteChannel channel) throws IOException {
        Map<String, Matrix> labels = new LinkedHashMap<>();
        facts().forEach((name, values) -> {
            labels.put(values.isComplex() ? name + "_real" : name, values.realPart());
            if (values.isComplex()) {
                labels.put(name + "_imag", values.imagPart());
            }
        });
        try (GridSink sink = GridSink.create(
                extension,
                channel,
                grid,
                true,
                labels.keySet().stream()
                        .map(name -> new GridSink.Label(name, Map.of()))
                        .toList())) {
            for (int k = 0; k < modes.length; k++) {
                int row = k;
                Matrix shape = model.spectrum().mode(modes[k]);
                sink.write(
                        labels.values().stream()
                                .mapToDouble(values -> values.get(row, 0))
                                .toArray(),
                        shape.realPart().column(0),
                        shape.imagPart().column(0));
            }
        }
    }

    /** Returns what is known of each mode, as columns. */
    private Map<String, Matrix> facts() {
        Spectrum spectrum = model.spectrum();
        Map<String, Matrix> facts = new LinkedHashMap<>();
        facts.put("mode", Matrix.of(modes.length, 1, (k, unused) -> modes[k] + 1));
        facts.put(
                "eigenvalue",
                Matrix.ofComplex(
                        modes.length, 1, (k, unused) -> spectrum.eigenvalues().get(modes[k])));
        facts.put("frequency", Matrix.columnOf(spectrum.frequencies()).selectRows(modes));
        facts.put("growth_rate", Matrix.columnOf(spectrum.growthRates()).selectRows(modes));
        if (!amplitudes.isEmpty()) {
            facts.put("amplitude", Matrix.ofComplex(modes.length, 1, (k, unused) -> amplitudes.get(modes[k])));
        }
        return facts;
    }
}
