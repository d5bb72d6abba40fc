package dev.koopman.api.model;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.tiling.RowBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sums a replay's errors, episode by episode, into a {@link Score}. */
final class Scorer {
    private final Channels channels;
    private final int count;

    /** Snapshot pairs have one scored row each, so they count together as one episode. */
    private final boolean pooled;

    /** For each double of the state, over the present episode: the mean, the squares about it, and the squared errors. */
    private final double[] mean;

    private final double[] spread;
    private final double[] error;
    private final Sums[] sums;
    private long episodeRows;
    private long rows;
    private long seen;
    private long longest;

    /** Sums over episodes. {@code varying} counts those in which the measurement has a standard deviation. */
    private record Sums(double rmse, long episodes, double nrmse, double r2, long varying) {
        static final Sums NONE = new Sums(0, 0, 0, 0, 0);

        Sums plus(Sums other) {
            return new Sums(
                    rmse + other.rmse,
                    episodes + other.episodes,
                    nrmse + other.nrmse,
                    r2 + other.r2,
                    varying + other.varying);
        }

        Score average(long rows, Map<String, Score> channels, List<Warning> warnings) {
            return new Score(rmse / episodes, nrmse / varying, r2 / varying, rows, channels, warnings);
        }
    }

    private Scorer(Channels channels, boolean pooled) {
        this.pooled = pooled;
        this.channels = channels;
        count = channels.state().size();
        mean = new double[channels.stateWidth()];
        spread = new double[mean.length];
        error = new double[mean.length];
        sums = new Sums[count];
        Arrays.fill(sums, Sums.NONE);
    }

    static Score score(KoopmanModel model, DataSource data, Scoring scoring) {
        Replay replay = new Replay(model, model.structure().match(data), scoring.horizon);
        Scorer scorer = new Scorer(model.schema().channels(), data.schema().isPairs());
        int first = Math.max(scoring.skip, replay.firstPredicted());
        long total = data.rowCount().orElse(-1);
        replay.run((buffer, predicted) -> {
            scorer.add(buffer, predicted, first);
            scoring.progress.update("scoring", scorer.seen, total);
        });
        scorer.endEpisode();
        if (scorer.rows == 0) {
            throw new DataException("nothing is left to score: the longest episode has "
                    + Wording.count(scorer.longest, "row") + ", and " + first + " are skipped");
        }
        return scorer.result(replay.warnings());
    }

    private void add(RowBuffer buffer, double[][] predicted, int first) {
        for (int row = buffer.carried; row < buffer.end(); row++) {
            seen++;
            longest = Math.max(longest, buffer.position[row] + 1);
            if (buffer.position[row] == 0 && !pooled) {
                endEpisode();
            }
            if (buffer.position[row] < first) {
                continue;
            }
            episodeRows++;
            for (int place = 0; place < mean.length; place++) {
                double measured = buffer.columns[place][row];
                if (!Double.isFinite(measured)) {
                    throw new DataException(buffer.place(row) + ": " + channels.nameAt(place)
                            + " is missing or not finite, so it cannot be scored");
                }
                double miss = predicted[place][row - buffer.carried] - measured;
                error[place] += Double.isNaN(miss) ? Double.POSITIVE_INFINITY : miss * miss;
                double gap = measured - mean[place];
                mean[place] += gap / episodeRows;
                spread[place] += gap * (measured - mean[place]);
            }
        }
    }

    private void endEpisode() {
        if (episodeRows == 0) {
            return;
        }
        for (int channel = 0; channel < count; channel++) {
            double squares = error[channel] + (channels.complex() ? error[count + channel] : 0);
            double variation = spread[channel] + (channels.complex() ? spread[count + channel] : 0);
            double rmse = Math.sqrt(squares / episodeRows);
            double ratio = squares / variation;
            boolean hasRatio = variation > 0 || Double.isInfinite(squares);
            sums[channel] = sums[channel].plus(
                    hasRatio ? new Sums(rmse, 1, Math.sqrt(ratio), 1 - ratio, 1) : new Sums(rmse, 1, 0, 0, 0));
        }
        rows += episodeRows;
        episodeRows = 0;
        Arrays.fill(mean, 0);
        Arrays.fill(spread, 0);
        Arrays.fill(error, 0);
    }

    private Score result(List<Warning> runWarnings) {
        Map<String, Score> byChannel = new LinkedHashMap<>();
        List<String> constant = new ArrayList<>();
        for (int channel = 0; channel < count; channel++) {
            byChannel.put(channels.state().get(channel), sums[channel].average(rows, Map.of(), List.of()));
            if (sums[channel].varying < sums[channel].episodes) {
                constant.add(channels.state().get(channel));
            }
        }
        List<Warning> warnings = new ArrayList<>(runWarnings);
        if (!constant.isEmpty()) {
            warnings.add(new Warning(
                    "constant-in-score",
                    "constant over an episode's scored rows, and left out of nrmse and r2 there: "
                            + Wording.list(constant)));
        }
        return Arrays.stream(sums).reduce(Sums.NONE, Sums::plus).average(rows, byChannel, warnings);
    }
}
