package dev.koopman.io;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Grid;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.Role;
import dev.koopman.api.table.Roles;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.field.FieldLoader;
import dev.koopman.io.read.ColumnRanges;
import dev.koopman.io.read.LoadedData;
import dev.koopman.io.read.Loader;
import dev.koopman.io.read.OpenTable;
import dev.koopman.io.store.ScratchSpace;
import dev.koopman.io.text.TextDialect;
import dev.koopman.io.text.TextFormat;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What reading a file finds, as far as the reading gets. It is for a person who checks the options. Immutable. */
public final class FilePreview {
    /** The rows that are kept, and twice as many lines of a text in which no table is found. */
    private static final int SHOWN = 5;

    private String format = "";
    private List<Column> columns = List.of();
    private List<List<String>> firstRows = List.of();
    private @Nullable Schema schema;
    private long rows;
    private long episodes;
    private List<Warning> warnings = List.of();
    private @Nullable String refusal;

    /**
     * A column of the file.
     *
     * @param unit the empty string if none is known
     * @param role such as "state" or "time", after the option that gives it; or the empty string
     * @param minimum NaN if the column has no real numbers, like the maximum
     * @param missing the cells that hold no value, or none that can be read
     */
    public record Column(String name, String unit, String role, double minimum, double maximum, long missing) {}

    private FilePreview() {}

    /**
     * Reads a file as {@link DataFiles#open} does, but keeps a {@link #refusal()} of its content in place of throwing it.
     *
     * @throws SpecException if the options contradict each other
     */
    public static FilePreview of(Path file, TableOptions options, FileOptions fileOptions) {
        FilePreview preview = new FilePreview();
        try (ScratchSpace scratch = new ScratchSpace()) {
            preview.read(file, options, fileOptions, scratch);
        } catch (DataException refusal) {
            preview.refusal = refusal.getMessage();
        }
        return preview;
    }

    /** Returns the name of the format, or the empty string if none was found. */
    public String format() {
        return format;
    }

    /** Returns the file's columns, or none if it holds a field or no table was found. */
    public List<Column> columns() {
        return columns;
    }

    /** Returns the cells of the first rows. If no table was found in a text, each of its first lines is one cell. */
    public List<List<String>> firstRows() {
        return firstRows;
    }

    /** Returns what the data holds, unless it was refused. */
    public Optional<Schema> schema() {
        return Optional.ofNullable(schema);
    }

    /** Returns the number of rows that a fit would get. */
    public long rows() {
        return rows;
    }

    /** Returns the number of episodes, after splitting at missing samples. */
    public long episodes() {
        return episodes;
    }

    /** Returns what was assumed or left out. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** Returns why the file cannot be read with these options, if it cannot. */
    public Optional<String> refusal() {
        return Optional.ofNullable(refusal);
    }

    private void read(Path file, TableOptions options, FileOptions fileOptions, ScratchSpace scratch) {
        Loader loader = new Loader(options, fileOptions.reading(), scratch);
        loader.checkOptions(1);
        FieldLoader fields = new FieldLoader(
                options, fileOptions.field(), fileOptions.reading().progress());
        List<OpenTable> tables = new FileOpener(options, fileOptions, fields, scratch, (found, unpacked) -> {
                    format = found.spec().toString();
                    if (Formats.isText(found) || found instanceof TextDialect) {
                        firstRows = Failures.naming(
                                        file.toString(),
                                        () -> TextFormat.firstLines(unpacked, fileOptions.text(), 2 * SHOWN))
                                .stream()
                                .map(List::of)
                                .toList();
                    }
                })
                .open(List.of(file));
        Roles roles = null;
        try {
            if (!tables.isEmpty()) {
                roles = loader.roles(tables.get(0));
                warnings = roles.warnings();
            }
            LoadedData data = fields.load(tables, given -> new Loader(given, fileOptions.reading(), scratch));
            data.blocks().accept(block -> episodes += block.startsEpisode() ? 1 : 0);
            schema = data.schema();
            rows = data.rows();
            warnings = data.warnings();
            schema.channels().grid().ifPresent(grid -> describe(data, grid));
        } catch (DataException failure) {
            refusal = failure.getMessage();
        }
        if (!tables.isEmpty()) {
            describe(tables.get(0), roles);
        }
    }

    /** Each variable stands for all its cells, and its masked cells count as missing. */
    private void describe(LoadedData data, Grid grid) {
        Channels channels = data.schema().channels();
        List<DoubleSummaryStatistics> ranges = grid.variables().stream()
                .map(variable -> new DoubleSummaryStatistics())
                .toList();
        double[][] row = new double[data.schema().columns()][1];
        data.blocks().accept(block -> {
            for (int k = 0; k < block.rows(); k++) {
                block.copy(k, 1, row, 0);
                IntStream.range(0, channels.state().size())
                        .forEach(channel ->
                                ranges.get(grid.place(channel) / grid.cells()).accept(row[channel][0]));
            }
        });
        columns = IntStream.range(0, ranges.size())
                .mapToObj(k -> new Column(
                        grid.variables().get(k).name(),
                        grid.variables().get(k).unit(),
                        "state",
                        channels.complex() ? Double.NaN : ranges.get(k).getMin(),
                        channels.complex() ? Double.NaN : ranges.get(k).getMax(),
                        grid.cells() - ranges.get(k).getCount() / rows))
                .toList();
    }

    private void describe(OpenTable table, @Nullable Roles roles) {
        ColumnRanges ranges = Failures.naming(table.name(), () -> ColumnRanges.of(table, SHOWN));
        Map<Integer, Role> byColumn = roles == null ? Map.of() : roles.byColumn();
        firstRows = ranges.firstRows();
        columns = IntStream.range(0, table.list().size())
                .mapToObj(column -> new Column(
                        roles == null ? table.list().get(column).name() : roles.name(column),
                        roles == null ? table.list().get(column).unit() : roles.unit(column),
                        Optional.ofNullable(byColumn.get(column))
                                .map(role -> role.flag().substring("--".length()))
                                .orElse(""),
                        ranges.minimum(column),
                        ranges.maximum(column),
                        ranges.missing(column)))
                .toList();
    }
}
