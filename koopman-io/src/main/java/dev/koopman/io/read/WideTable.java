package dev.koopman.io.read;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.CellRules;
import dev.koopman.io.store.ColumnStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A long table, which has a row for each channel and time, seen with a column for each channel. After those come the
 * time and any episode. There is a row for each time of any channel in use, with NaN for the channels that lack it.
 */
final class WideTable implements RawTable, Chunk {
    /** More names than this are no channels: the wrong column was given. */
    private static final int MAX_CHANNELS = 10_000;

    /** The values of one channel are in this column of its rows, and their times in the next. */
    private static final int VALUE = 0;

    private static final int TIME = 1;

    private final List<RawColumn> columns = new ArrayList<>();
    private final Map<String, List<Channel>> byEpisode = new LinkedHashMap<>();
    private final String placeName;
    private final int width;
    private final double[][] values;
    private final String[] labels;
    private final long[] places;
    private int rows;
    private Iterator<String> episodes = Collections.emptyIterator();
    private String episode = "";
    private List<Channel> current = List.of();

    /** One channel's rows in one episode, and how far a pass has come in them. */
    private static final class Channel {
        final int column;
        final Episode rows;
        long next;
        double time;

        Channel(int column, Episode rows) {
            this.column = column;
            this.rows = rows;
        }

        /** Goes to the first row from one on that has a time. After the last, the time is infinite. */
        void moveTo(long row) {
            next = row;
            while (next < rows.count() && Double.isNaN(rows.get(TIME, next))) {
                next++;
            }
            time = next < rows.count() ? rows.get(TIME, next) : Double.POSITIVE_INFINITY;
        }
    }

    /** Takes the rows of each episode and channel, in time order, under the labels that {@link TableScan} gives them. */
    WideTable(TableWithRoles file, Schema schema, List<Episode> parts) {
        Map<String, Integer> channels = new LinkedHashMap<>();
        for (Episode part : parts) {
            int split = part.label().indexOf(TableScan.BEFORE_CHANNEL);
            int column = channels.computeIfAbsent(part.label().substring(split + 1), name -> channels.size());
            byEpisode
                    .computeIfAbsent(part.label().substring(0, split), label -> new ArrayList<>())
                    .add(new Channel(column, part));
        }
        width = channels.size();
        if (width > MAX_CHANNELS) {
            throw new DataException("--channel gives " + width + " different names, and the limit is 10,000");
        }
        channels.keySet().forEach(name -> columns.add(RawColumn.of(name, RawColumn.Type.REAL)));
        for (String name : Stream.concat(schema.timeName().stream(), schema.episodeName().stream())
                .toList()) {
            if (channels.containsKey(name)) {
                throw new DataException(
                        "a channel and a column are both named " + CellRules.quoted(name) + ": rename one");
            }
        }
        columns.add(RawColumn.of(schema.timeName().orElseThrow(), RawColumn.Type.REAL)
                .withUnit(file.roles().timeUnit()));
        schema.episodeName().ifPresent(name -> columns.add(RawColumn.of(name, RawColumn.Type.TEXT)));
        placeName = file.table().placeName();
        values = new double[width + 1][ColumnStore.batchSize(width + 1)];
        labels = new String[values[0].length];
        places = new long[labels.length];
    }

    /** Forgets the channels that are not in use, whose times would make empty rows. */
    void retain(Set<Integer> used) {
        byEpisode.values().forEach(channels -> channels.removeIf(channel -> !used.contains(channel.column)));
    }

    @Override
    public List<RawColumn> columns() {
        return columns;
    }

    @Override
    public String placeName() {
        return placeName;
    }

    @Override
    public void rewind() {
        episodes = byEpisode.keySet().iterator();
        current = List.of();
    }

    @Override
    public @Nullable Chunk next() {
        for (rows = 0; rows < places.length; ) {
            double time = Double.POSITIVE_INFINITY;
            for (Channel channel : current) {
                time = Math.min(time, channel.time);
            }
            if (time < Double.POSITIVE_INFINITY) {
                addRow(time);
            } else if (episodes.hasNext()) {
                episode = episodes.next();
                current = Objects.requireNonNull(byEpisode.get(episode));
                current.forEach(channel -> channel.moveTo(0));
            } else {
                break;
            }
        }
        return rows == 0 ? null : this;
    }

    private void addRow(double time) {
        for (double[] column : values) {
            column[rows] = Double.NaN;
        }
        values[width][rows] = time;
        labels[rows] = episode;
        for (Channel channel : current) {
            if (channel.time == time) {
                values[channel.column][rows] = channel.rows.get(VALUE, channel.next);
                places[rows] = channel.rows.placeNumber(channel.next);
                channel.moveTo(channel.next + 1);
                if (channel.time <= time) {
                    throw CellRules.fault(
                            placeName + " " + channel.rows.placeNumber(channel.next),
                            columns.get(width).name(),
                            "the time of "
                                    + CellRules.quoted(
                                            columns.get(channel.column).name())
                                    + " is not after its last one. Sort the rows, remove a repeated one, or tell runs apart with --episode");
                }
            }
        }
        rows++;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public void numbers(int column, int from, int count, double[] target, int offset) {
        System.arraycopy(values[column], from, target, offset, count);
    }

    @Override
    public @Nullable String text(int column, int row) {
        return column > width ? labels[row] : Chunk.super.text(column, row);
    }

    @Override
    public long place(int row) {
        return places[row];
    }
}
