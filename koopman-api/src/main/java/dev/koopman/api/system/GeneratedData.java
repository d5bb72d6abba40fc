package dev.koopman.api.system;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The rows of an {@link Experiment}, computed as they are read. */
final class GeneratedData implements DataSource {
    /** A block takes at most 1 MiB, so that it stays in the cache. */
    private static final int BLOCK_VALUES = 1 << 17;

    private static final int MAX_BLOCK_ROWS = 4096;

    private final Experiment.Settings settings;
    private final DynamicalSystem system;
    private final Schema schema;
    private final int episodes;
    private final long rowCount;

    GeneratedData(Experiment.Settings settings) {
        this.settings = settings;
        system = settings.system;
        double timeStep = settings.timeStep.orElse(settings.signal
                .map(InputSignal::timeStep)
                .orElse(OptionalDouble.empty())
                .orElse(system.defaultTimeStep()));
        settings.signal.ifPresent(signal -> signal.check(system, timeStep, settings.steps));

        int givenInputs = settings.signal.map(InputSignal::episodes).orElse(1);
        episodes = settings.episodes.orElse(Math.max(settings.givenStarts, givenInputs));
        requireOneOrAll(settings.givenStarts, "starts");
        requireOneOrAll(givenInputs, "episodes of input");
        rowCount = givenInputs == 1
                ? episodes * (steps(0) + 1L)
                : IntStream.range(0, episodes)
                        .mapToLong(episode -> steps(episode) + 1L)
                        .sum();

        Channels channels = system.channels();
        Schema timed = Schema.of(settings.signal.isPresent() ? channels : channels.withInputs(List.of()))
                .withTimes("t")
                .withTimeStep(timeStep);
        schema = episodes > 1 ? timed.withEpisodeName("episode") : timed;
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public OptionalLong rowCount() {
        return OptionalLong.of(rowCount);
    }

    @Override
    public void read(Consumer<Block> consumer) {
        SplittableRandom random = new SplittableRandom(settings.seed);
        Pass pass = new Pass(consumer);
        for (int episode = 0; episode < episodes; episode++) {
            pass.generate(episode, random.split());
        }
    }

    private int steps(int episode) {
        return settings.steps.orElse(settings.signal
                .map(signal -> signal.steps(episode))
                .orElse(OptionalInt.empty())
                .orElse(system.defaultSteps()));
    }

    private void requireOneOrAll(int given, String what) {
        if (given != 1 && given != episodes) {
            throw new SpecException("there are " + given + " " + what + " for " + Wording.count(episodes, "episode")
                    + ": give one for each, or one for all");
        }
    }

    /** One reading, with its buffers. */
    private final class Pass {
        private final Consumer<Block> consumer;
        private final int blockRows = Math.max(1, Math.min(MAX_BLOCK_ROWS, BLOCK_VALUES / schema.columns()));
        private final double[][] columns = new double[schema.columns()][blockRows];
        private final double[] measured = new double[schema.channels().stateWidth()];
        private final double[] input = new double[system.channels().inputWidth()];
        private long done;

        Pass(Consumer<Block> consumer) {
            this.consumer = consumer;
        }

        void generate(int episode, SplittableRandom random) {
            String label = Integer.toString(episode + 1);
            double[] state = start(episode, random.split());
            RandomGenerator inputRandom = random.split();
            RandomGenerator noise = random.split();
            Flow flow = system.flow(schema.timeStep(), random.split());
            InputSignal.Sampler signal = settings.signal
                    .map(chosen -> chosen.sampler(episode, schema.timeStep(), inputRandom))
                    .orElse((row, zeros) -> {});
            int steps = steps(episode);
            for (int row = 0; row <= steps; row++) {
                Progress.checkInterrupt();
                observe(flow, state, label, row);
                signal.sample(row, input);
                int place = row % blockRows;
                store(place, row * schema.timeStep(), noise);
                if (place == blockRows - 1 || row == steps) {
                    consumer.accept(Block.of(label, row == place, columns, 0, place + 1));
                    done += place + 1;
                    settings.progress.update("generating", done, rowCount);
                }
            }
        }

        private double[] start(int episode, RandomGenerator random) {
            double[] start = settings.starts.of(episode, random).clone();
            if (start.length != system.stateSize()) {
                throw new NumericalException(system.spec() + " is faulty: it gave a start of "
                        + Wording.count(start.length, "value") + " for a state of " + system.stateSize());
            }
            return start;
        }

        /** Brings the state to a row, and measures it. */
        private void observe(Flow flow, double[] state, String label, int row) {
            try {
                if (row > 0) {
                    flow.advance(state, input);
                }
                flow.measure(state, measured);
                for (int column = 0; column < measured.length; column++) {
                    if (!Double.isFinite(measured[column])) {
                        throw new NumericalException(schema.channels().nameAt(column) + " is " + measured[column]);
                    }
                }
            } catch (NumericalException failure) {
                throw new NumericalException(
                        system.spec() + " blew up in episode " + label + " by t = "
                                + Wording.number(row * schema.timeStep()) + " (step " + row + "): "
                                + failure.getMessage() + ". Try fewer steps, or another start or setting.",
                        failure);
            }
        }

        private void store(int place, double time, RandomGenerator noise) {
            for (int column = 0; column < measured.length; column++) {
                columns[column][place] = settings.noise == 0
                        ? measured[column]
                        : measured[column] + settings.noise * noise.nextGaussian();
            }
            for (int column = measured.length; column < schema.timeColumn(); column++) {
                columns[column][place] = input[column - measured.length];
            }
            columns[schema.timeColumn()][place] = time;
        }
    }
}
