package dev.koopman.api.data;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Any number of episodes of any lengths in memory, all with the same channels. Immutable. */
public final class Trajectories implements DataSource {
    private final Schema schema;
    private final List<Trajectory> episodes;
    private final List<Warning> warnings;

    private Trajectories(Schema schema, List<Trajectory> episodes, List<Warning> warnings) {
        this.schema = schema;
        this.episodes = List.copyOf(episodes);
        this.warnings = List.copyOf(warnings);
    }

    /** Copies {@code runs[episode][time][channel]}. */
    public static Trajectories of(double[][][] runs) {
        List<Trajectory> episodes = new ArrayList<>();
        for (double[][] run : runs) {
            try {
                episodes.add(Trajectory.of(run));
            } catch (DataException problem) {
                throw new DataException("episode " + (episodes.size() + 1) + ": " + problem.getMessage(), problem);
            }
        }
        return of(episodes);
    }

    /** Gathers episodes, as {@link #of(List)} does. */
    public static Trajectories of(Trajectory... episodes) {
        return of(List.of(episodes));
    }

    /**
     * Gathers episodes. Where their labels are all alike, they are numbered from 1. Episodes with times at different
     * steps make uneven data.
     *
     * @throws DataException if there is none, or their channels or stated time steps differ
     */
    public static Trajectories of(List<Trajectory> episodes) {
        if (episodes.isEmpty()) {
            throw new DataException("there is no episode");
        }
        Schema shared = sharedSchema(episodes);
        boolean alike = episodes.size() > 1
                && episodes.stream().map(Trajectory::label).distinct().count() == 1;
        List<Trajectory> aligned = new ArrayList<>();
        for (Trajectory episode : episodes) {
            Trajectory same = episode.with(shared, episode.table());
            aligned.add(alike ? same.withLabel(Integer.toString(aligned.size() + 1)) : same);
        }
        return new Trajectories(
                shared,
                aligned,
                episodes.stream()
                        .flatMap(episode -> episode.warnings().stream())
                        .distinct()
                        .toList());
    }

    /** Reads a source into memory. */
    public static Trajectories from(DataSource source) {
        if (source instanceof Trajectories trajectories) {
            return trajectories;
        }
        List<Trajectory> episodes = new ArrayList<>();
        source.forEachEpisode(episodes::add);
        return new Trajectories(source.schema(), episodes, source.warnings());
    }

    /** Returns these episodes with {@code inputs[episode][time][channel]}; see {@link Trajectory#withInputs(Matrix)}. */
    public Trajectories withInputs(double[][][] inputs) {
        return withEach(inputs.length, "inputs", e -> episodes.get(e).withInputs(inputs[e]));
    }

    /** Returns these episodes with {@code times[episode][time]}. */
    public Trajectories withTimes(double[][] times) {
        return withEach(times.length, "times", e -> episodes.get(e).withTimes(times[e]));
    }

    /** Returns these episodes with {@code weights[episode][time]}. */
    public Trajectories withWeights(double[][] weights) {
        return withEach(weights.length, "weights", e -> episodes.get(e).withWeights(weights[e]));
    }

    /** Returns these episodes with rows evenly spaced at a step. */
    public Trajectories withTimeStep(double step) {
        return map(episode -> episode.withTimeStep(step));
    }

    /** Returns these episodes with names for the state's channels. */
    public Trajectories withStateNames(String... names) {
        return map(episode -> episode.withStateNames(names));
    }

    /** Returns these episodes with names for the inputs. */
    public Trajectories withInputNames(String... names) {
        return map(episode -> episode.withInputNames(names));
    }

    /** Returns the episodes. */
    public List<Trajectory> episodes() {
        return episodes;
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public OptionalLong rowCount() {
        return OptionalLong.of(episodes.stream().mapToLong(Trajectory::rows).sum());
    }

    @Override
    public Optional<ColumnBands> bands() {
        return Optional.of(new EpisodeBands(episodes));
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public void read(Consumer<Block> consumer) {
        episodes.forEach(episode -> episode.read(consumer));
    }

    @Override
    public void forEachEpisode(Consumer<Trajectory> consumer) {
        episodes.forEach(episode -> episode.forEachEpisode(consumer));
    }

    @Override
    public String toString() {
        return Wording.count(episodes.size(), "episode") + ", "
                + Wording.count(rowCount().orElseThrow(), "row") + "; " + schema;
    }

    private Trajectories map(UnaryOperator<Trajectory> change) {
        return withEach(episodes.size(), "changes", e -> change.apply(episodes.get(e)));
    }

    private Trajectories withEach(int given, String what, IntFunction<Trajectory> changed) {
        if (given != episodes.size()) {
            throw new DataException("there are " + Wording.count(episodes.size(), "episode") + " of state, but " + given
                    + " of " + what);
        }
        Trajectories result = of(IntStream.range(0, given).mapToObj(changed).toList());
        return new Trajectories(result.schema, result.episodes, warnings);
    }

    private static Schema sharedSchema(List<Trajectory> episodes) {
        // The longest episode knows the step best, and one of a single row does not know it at all.
        Schema shared = Collections.max(episodes, Comparator.comparingInt(Trajectory::rows))
                .schema();
        for (int e = 0; e < episodes.size(); e++) {
            Schema own = episodes.get(e).schema();
            if (!own.channels().equals(shared.channels())
                    || own.timeColumn() != shared.timeColumn()
                    || own.weightColumn() != shared.weightColumn()) {
                throw new DataException("episode " + (e + 1) + " (" + own
                        + ") does not have the channels, times and weights of the others (" + shared + ")");
            }
            boolean agrees =
                    own.sampling() == shared.sampling() && Trajectory.sameStep(own.timeStep(), shared.timeStep());
            if (!agrees && episodes.get(e).rows() > 1) {
                if (own.timeColumn() < 0) {
                    throw new DataException(
                            "episode " + (e + 1) + " has the time step " + Wording.number(own.timeStep())
                                    + ", but another has " + Wording.number(shared.timeStep()));
                }
                shared = shared.withUnevenTimes(shared.timeStep());
            }
        }
        return shared;
    }
}
