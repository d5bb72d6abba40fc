package dev.koopman.cli.console;

import dev.koopman.api.error.Wording;
import dev.koopman.api.model.Score;
import java.util.Map;

/** The errors of some predictions, for each channel and for all together. */
public final class ScoreSummary implements Summary {
    private static final int MOST_CHANNELS = 24;

    private final String subject;
    private final Score score;

    /** Takes what was scored, such as "Simulation", and its score. */
    public ScoreSummary(String subject, Score score) {
        this.subject = subject;
        this.score = score;
    }

    @Override
    public String text() {
        Map<String, Score> channels = score.channels();
        TextTable table = TextTable.ofNumbers().row("channel", "rmse", "nrmse", "r2");
        channels.entrySet().stream()
                .limit(MOST_CHANNELS)
                .forEach(channel -> addRow(table, channel.getKey(), channel.getValue()));
        if (channels.size() > 1) {
            addRow(table, "average", score);
        }
        return subject + ", scored on " + Wording.count(score.rows(), "row") + (score.diverged() ? ": it diverged" : "")
                + "\n\n" + table
                + (channels.size() > MOST_CHANNELS
                        ? "The average is of all " + Wording.count(channels.size(), "channel")
                                + ", which --json lists.\n"
                        : "");
    }

    @Override
    public void json(JsonObject json) {
        addFigures(json, score);
        json.count("rows", score.rows())
                .object(
                        "channels",
                        channels -> score.channels()
                                .forEach((name, own) -> channels.object(name, keys -> addFigures(keys, own))));
    }

    private static void addRow(TextTable table, String name, Score score) {
        table.row(
                name,
                Figures.rounded(score.rmse()),
                Figures.percent(score.nrmse()),
                Figures.fixed(score.r2()),
                score.diverged() ? "diverged" : "");
    }

    private static void addFigures(JsonObject json, Score score) {
        json.number("rmse", score.rmse())
                .number("nrmse", score.nrmse())
                .number("r2", score.r2())
                .flag("diverged", score.diverged());
    }
}
