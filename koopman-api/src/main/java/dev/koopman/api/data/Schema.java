package dev.koopman.api.data;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.Capability;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link DataSource} holds. The columns of its blocks are the {@linkplain Channels row's doubles}, then the time
 * if the rows have times, then the weight if they have weights. Immutable.
 */
public final class Schema {
    private final Channels channels;
    private final Sampling sampling;
    private final double timeStep;
    private final String timeUnit;
    private final Labels labels;
    private final boolean pairs;

    /** How the rows are spaced in time. */
    public enum Sampling {
        /** Evenly, at a step that nobody gave. It counts as 1, and suits a model of any step. */
        UNSTATED,
        /** Evenly. */
        EVEN,
        /** Unevenly: the step is a typical one, and each row has its time. */
        UNEVEN
    }

    private record Labels(Optional<String> time, Optional<String> weight, Optional<String> episode) {}

    private Schema(
            Channels channels, Sampling sampling, double timeStep, String timeUnit, Labels labels, boolean pairs) {
        if (channels.state().isEmpty()) {
            throw new DataException("the data has no state channel");
        }
        if (!(timeStep > 0 && Double.isFinite(timeStep))) {
            throw new DataException("the time step must be a number above 0, not " + Wording.number(timeStep));
        }
        if (sampling == Sampling.UNEVEN && labels.time.isEmpty()) {
            throw new DataException("unevenly sampled data needs a time for each row");
        }
        this.channels = channels;
        this.sampling = sampling;
        this.timeStep = timeStep;
        this.timeUnit = timeUnit;
        this.labels = labels;
        this.pairs = pairs;
    }

    /** Returns the schema of trajectories with these channels and nothing else. */
    public static Schema of(Channels channels) {
        return new Schema(
                channels,
                Sampling.UNSTATED,
                1,
                "",
                new Labels(Optional.empty(), Optional.empty(), Optional.empty()),
                false);
    }

    /** Returns this schema with other channels. */
    public Schema withChannels(Channels others) {
        return new Schema(others, sampling, timeStep, timeUnit, labels, pairs);
    }

    /** Returns this schema with rows evenly spaced at a step. */
    public Schema withTimeStep(double step) {
        return new Schema(channels, Sampling.EVEN, step, timeUnit, labels, pairs);
    }

    /** Returns this schema, which must have times, with uneven rows at about this step. */
    public Schema withUnevenTimes(double typicalStep) {
        return new Schema(channels, Sampling.UNEVEN, typicalStep, timeUnit, labels, pairs);
    }

    /** Returns this schema with the unit in which times and the step count, such as "s" or "days". */
    public Schema withTimeUnit(String unit) {
        return new Schema(channels, sampling, timeStep, unit, labels, pairs);
    }

    /** Returns this schema with a column of times, which rise within an episode. */
    public Schema withTimes(String name) {
        return with(new Labels(Optional.of(name), labels.weight, labels.episode));
    }

    /** Returns this schema with a column of weights. A pair of rows counts with the weight of its first. */
    public Schema withWeights(String name) {
        return with(new Labels(labels.time, Optional.of(name), labels.episode));
    }

    /** Returns this schema with the name of the table column that told the episodes apart. */
    public Schema withEpisodeName(String name) {
        return with(new Labels(labels.time, labels.weight, Optional.of(name)));
    }

    /** Returns this schema for snapshot pairs: each episode is one pair of rows. */
    public Schema asPairs() {
        return new Schema(channels, sampling, timeStep, timeUnit, labels, true);
    }

    /** Returns the state and the inputs. */
    public Channels channels() {
        return channels;
    }

    /** Returns how the rows are spaced. */
    public Sampling sampling() {
        return sampling;
    }

    /** Returns the time from one row to the next. */
    public double timeStep() {
        return timeStep;
    }

    /** Returns the unit of time, or the empty string where it is not known. */
    public String timeUnit() {
        return timeUnit;
    }

    /** Returns the name of the column of times, if there is one. */
    public Optional<String> timeName() {
        return labels.time;
    }

    /** Returns the name of the column of weights, if there is one. */
    public Optional<String> weightName() {
        return labels.weight;
    }

    /** Returns the name of the table column that told the episodes apart, if there was one. */
    public Optional<String> episodeName() {
        return labels.episode;
    }

    /** Returns whether each episode is one snapshot pair. */
    public boolean isPairs() {
        return pairs;
    }

    /** Returns the number of columns in a block. */
    public int columns() {
        return channels.width() + (labels.time.isPresent() ? 1 : 0) + (labels.weight.isPresent() ? 1 : 0);
    }

    /** Returns the place of the times among a block's columns, or −1. */
    public int timeColumn() {
        return labels.time.isPresent() ? channels.width() : -1;
    }

    /** Returns the place of the weights among a block's columns, or −1. */
    public int weightColumn() {
        return labels.weight.isPresent() ? columns() - 1 : -1;
    }

    /** Returns what a regressor must support to use all of this data. */
    public Set<Capability> needs() {
        return Arrays.stream(Capability.values())
                .filter(capability -> switch (capability) {
                    case INPUTS -> !channels.inputs().isEmpty();
                    case COMPLEX -> channels.complex();
                    case PAIRS -> pairs;
                    case WEIGHTS -> labels.weight.isPresent();
                    case UNEVEN_TIMES -> sampling == Sampling.UNEVEN;
                })
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Capability.class)));
    }

    /** Returns this schema as plain values. */
    public SavedPart save() {
        SavedPart.Builder part = SavedPart.builder("schema", channels.grid().isPresent() ? 2 : 1)
                .textList("inputs", channels.inputs())
                .flag("complex", channels.complex())
                .flag("pairs", pairs)
                .choice("sampling", sampling)
                .number("timeStep", timeStep)
                .text("timeUnit", timeUnit);
        channels.grid()
                .ifPresentOrElse(
                        grid -> part.child("grid", grid.save()), () -> part.textList("state", channels.state()));
        labels.time.ifPresent(name -> part.text("time", name));
        labels.weight.ifPresent(name -> part.text("weight", name));
        labels.episode.ifPresent(name -> part.text("episode", name));
        return part.build();
    }

    /** Rebuilds what {@link #save()} gave. */
    public static Schema restore(SavedPart part) {
        part.require("schema", 2);
        List<String> state = part.version() == 1
                ? part.textList("state")
                : Grid.restore(part.child("grid")).channels().state();
        Function<String, Optional<String>> label =
                name -> Optional.ofNullable(part.texts().get(name));
        return new Schema(
                new Channels(state, part.textList("inputs"), part.flag("complex")),
                part.choice("sampling", Sampling.class),
                part.number("timeStep"),
                part.text("timeUnit"),
                new Labels(label.apply("time"), label.apply("weight"), label.apply("episode")),
                part.flag("pairs"));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Schema that && save().equals(that.save());
    }

    @Override
    public int hashCode() {
        return save().hashCode();
    }

    @Override
    public String toString() {
        return "state " + Wording.list(channels.state())
                + (channels.inputs().isEmpty() ? "" : "; inputs " + Wording.list(channels.inputs()))
                + "; time step " + (Wording.number(timeStep) + " " + timeUnit).strip();
    }

    private Schema with(Labels others) {
        return new Schema(channels, sampling, timeStep, timeUnit, others, pairs);
    }
}
