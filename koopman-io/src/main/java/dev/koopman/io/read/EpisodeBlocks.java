package dev.koopman.io.read;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.MissingSamples;
import dev.koopman.api.timeline.Timeline;
import dev.koopman.io.store.ColumnStore;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Delivers the episodes as blocks: split or filled where samples are missing, on their grid, and resampled. */
final class EpisodeBlocks {
    /** Interpolation may make this many rows, or a hundred for each measured one. More is a mistake in a time. */
    private static final double MAX_MADE_ROWS = 1e7;

    private final List<Episode> episodes;
    private final Schema schema;
    private final Timeline timeline;
    private final TableOptions options;
    private final boolean plain;
    private final boolean interpolates;

    /** Takes whether no value is missing, and whether those that are get interpolated. */
    EpisodeBlocks(
            List<Episode> episodes,
            Schema schema,
            Timeline timeline,
            TableOptions options,
            boolean complete,
            boolean interpolates) {
        this.interpolates = interpolates;
        this.episodes = episodes;
        this.schema = schema;
        this.timeline = timeline;
        this.options = options;
        plain = complete && timeline.isPlain() && options.resample().isEmpty();
    }

    /** Deals with the missing samples as the options say, once, and returns the rows that {@link #read} gives. */
    long prepare(List<Warning> warnings) {
        long measured = episodes.stream().mapToLong(Episode::count).sum();
        if (plain) {
            return measured;
        }
        if (holds()) {
            holdInputs(warnings);
        }
        MissingSamples missing =
                MissingSamples.fillable(options, schema.channels().inputs());
        Counter kept = new Counter();
        walk(kept, missing, false);
        double limit = Math.max(MAX_MADE_ROWS, 100.0 * (double) measured);
        if (missing.count() > 0 && interpolates) {
            if ((double) missing.skipped() > limit) {
                throw new DataException(
                        missing.describe() + " are too many to interpolate: check the times, or give --missing split");
            }
            episodes.forEach(this::fillValues);
            MissingSamples left = MissingSamples.counted();
            kept = new Counter();
            walk(kept, left, true);
            warnings.addAll(missing.afterInterpolating(left.count() - left.skipped()));
        } else {
            warnings.addAll(missing.afterSplitting());
        }
        missing.requireEnough(episodes.get(0).source().name(), kept.rows > 0, kept.rows > kept.pieces, options);
        if (options.resample().isEmpty()) {
            return kept.rows;
        }
        double step = options.resample().getAsDouble();
        if (kept.duration / step > limit) {
            throw new DataException("--resample " + Wording.number(step) + " would make "
                    + Wording.number(kept.duration / step) + " rows out of " + measured + ": the data's step is about "
                    + Wording.number(timeline.step() * timeline.scale()));
        }
        Counter resampled = new Counter();
        deliver(resampled);
        return resampled.rows;
    }

    void read(Consumer<Block> consumer) {
        double[][] batch = new double[schema.columns()][ColumnStore.batchSize(schema.columns())];
        if (!plain) {
            Blocks blocks = new Blocks(batch, consumer);
            deliver(blocks);
            blocks.flush();
            return;
        }
        for (Episode episode : episodes) {
            for (long from = 0; from < episode.count(); from += batch[0].length) {
                consumer.accept(Block.of(episode.label(), from == 0, batch, 0, load(episode, from, batch)));
            }
        }
    }

    private void deliver(RowSink sink) {
        OptionalDouble step = options.resample();
        walk(
                step.isEmpty() ? sink : new Resampler(sink, step.getAsDouble(), schema, timeline.step(), holds()),
                MissingSamples.counted(),
                interpolates);
    }

    private void walk(RowSink sink, MissingSamples missing, boolean fillsGaps) {
        double[][] batch = new double[schema.columns()][ColumnStore.batchSize(schema.columns())];
        GapSplitter splitter = new GapSplitter(schema, timeline, options.emptyState(), fillsGaps, sink, missing);
        for (Episode episode : episodes) {
            splitter.start(episode);
            for (long from = 0; from < episode.count(); from += batch[0].length) {
                int length = load(episode, from, batch);
                for (int k = 0; k < length; k++) {
                    splitter.add(batch, k, from + k);
                }
            }
        }
    }

    private static int load(Episode episode, long from, double[][] batch) {
        Progress.checkInterrupt();
        int length = (int) Math.min(batch[0].length, episode.count() - from);
        for (int column = 0; column < batch.length; column++) {
            episode.read(column, from, length, batch[column]);
        }
        return length;
    }

    private boolean holds() {
        return options.missing() == TableOptions.Missing.HOLD;
    }

    /** Gives each missing input the last value before it in its episode. */
    private void holdInputs(List<Warning> warnings) {
        long held = 0;
        for (Episode episode : episodes) {
            for (int column = schema.channels().stateWidth();
                    column < schema.channels().width();
                    column++) {
                Progress.checkInterrupt();
                double last = Double.NaN;
                for (long row = 0; row < episode.count(); row++) {
                    double value = episode.get(column, row);
                    if (!Double.isNaN(value)) {
                        last = value;
                    } else if (!Double.isNaN(last)) {
                        episode.set(column, row, last);
                        held++;
                    }
                }
            }
        }
        if (held > 0) {
            warnings.add(new Warning(
                    "missing-samples", "kept an input's last value in " + Wording.count(held, "empty cell")));
        }
    }

    /** Fills each column's missing values that have a value on either side. */
    private void fillValues(Episode episode) {

        int time = schema.timeColumn();
        boolean byTime = time >= 0 && !timeline.countsRows();
        for (int column = options.emptyState() ? schema.channels().stateWidth() : 0;
                column < schema.columns();
                column++) {
            Progress.checkInterrupt();
            long last = -1;
            for (long row = 0; column != time && row < episode.count(); row++) {
                if (Double.isNaN(episode.get(column, row)) || (time >= 0 && Double.isNaN(episode.get(time, row)))) {
                    continue;
                }
                for (long hole = last + 1; last >= 0 && hole < row; hole++) {
                    double span = byTime ? episode.get(time, row) - episode.get(time, last) : 0;
                    double share = span != 0
                            ? (episode.get(time, hole) - episode.get(time, last)) / span
                            : (double) (hole - last) / (double) (row - last);
                    double before = episode.get(column, last);
                    if (time < 0 || !Double.isNaN(episode.get(time, hole))) {
                        episode.set(column, hole, before + share * (episode.get(column, row) - before));
                    }
                }
                last = row;
            }
        }
    }

    private final class Counter implements RowSink {
        long pieces;
        long rows;
        double duration;
        private double last;

        @Override
        public void start(String label) {
            pieces++;
            last = Double.NaN;
        }

        @Override
        public void add(double[] row) {
            double time = schema.timeColumn() < 0 ? (double) rows * timeline.step() : row[schema.timeColumn()];
            duration += Double.isNaN(last) ? 0 : time - last;
            last = time;
            rows++;
        }
    }

    private static final class Blocks implements RowSink {
        private final double[][] batch;
        private final Consumer<Block> consumer;
        private String label = "";
        private boolean starts;
        private int rows;

        Blocks(double[][] batch, Consumer<Block> consumer) {
            this.batch = batch;
            this.consumer = consumer;
        }

        @Override
        public void start(String episode) {
            flush();
            label = episode;
            starts = true;
        }

        @Override
        public void add(double[] row) {
            for (int column = 0; column < row.length; column++) {
                batch[column][rows] = row[column];
            }
            if (++rows == batch[0].length) {
                flush();
            }
        }

        void flush() {
            if (rows > 0) {
                consumer.accept(Block.of(label, starts, batch, 0, rows));
                starts = false;
                rows = 0;
            }
        }
    }
}
