package dev.koopman.api.tiling;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Brings new data into the layout of the data that a model was fitted to, or says why it cannot. */
public final class Matching {
    /** Steps from times with few printed digits differ by about this share, and are still the same step. */
    private static final double STEP_TOLERANCE = 1e-3;

    private Matching() {}

    /**
     * Returns the data with the wanted channels. Named channels are found by name, and numbered ones by position.
     *
     * @param anyTimes whether another time step, or uneven times, will do
     */
    public static DataSource toSchema(DataSource data, Schema wanted, boolean anyTimes) {
        Schema given = data.schema();
        Channels has = given.channels();
        Channels needs = wanted.channels();
        if (!anyTimes) {
            requireStep(given, wanted);
        }
        if (has.equals(needs)) {
            return data;
        }
        if (has.complex() && !needs.complex()) {
            throw new DataException("the data is complex, and the model is real");
        }
        int[] state = places(has.state(), needs.state(), "x", "state channel");
        int[] inputs = places(has.inputs(), needs.inputs(), "u", "input");
        int[] target = new int[given.columns()];
        Arrays.setAll(target, column -> {
            if (column < has.stateWidth()) {
                return state[column % state.length] + column / state.length * state.length;
            }
            int input = column - has.stateWidth();
            return column < has.width()
                    ? needs.stateWidth() + inputs[input % inputs.length] + input / inputs.length * inputs.length
                    : needs.width() + column - has.width();
        });
        return new Rearranged(data, given.withChannels(needs), target);
    }

    /** Returns whether two time steps count as one. */
    public static boolean sameStep(double first, double second) {
        return Math.abs(first - second) <= STEP_TOLERANCE * second;
    }

    private static void requireStep(Schema given, Schema wanted) {
        if (given.sampling() == Schema.Sampling.UNEVEN) {
            throw new DataException(
                    "the data has uneven times, and a discrete model needs an even step: resample it (--resample "
                            + Wording.number(wanted.timeStep()) + ")");
        }
        if (given.sampling() == Schema.Sampling.EVEN
                && wanted.sampling() == Schema.Sampling.EVEN
                && !sameStep(given.timeStep(), wanted.timeStep())) {
            throw new DataException("the data has the time step " + Wording.number(given.timeStep())
                    + ", and the model has " + Wording.number(wanted.timeStep()) + ": resample the data (--resample "
                    + Wording.number(wanted.timeStep()) + ")");
        }
    }

    /** Returns, for each channel that the data has, its index among those needed. */
    private static int[] places(List<String> has, List<String> needs, String prefix, String noun) {
        if (has.size() == needs.size()) {
            Map<String, Integer> index = new HashMap<>();
            needs.forEach(name -> index.put(name, index.size()));
            if (index.size() == needs.size() && index.keySet().equals(new HashSet<>(has))) {
                return has.stream()
                        .mapToInt(name -> index.getOrDefault(name, 0))
                        .toArray();
            }
            List<String> numbered = Channels.numbered(prefix, has.size());
            if (has.equals(needs) || has.equals(numbered) || needs.equals(numbered)) {
                return IntStream.range(0, has.size()).toArray();
            }
        }
        throw new DataException(
                "the model needs " + describe(needs, noun) + ", and the data has " + describe(has, noun));
    }

    private static String describe(List<String> names, String noun) {
        return names.isEmpty() ? "no " + noun : Wording.count(names.size(), noun) + " (" + Wording.list(names) + ")";
    }

    /** A source with each column moved to its target. Columns that none moves to, the imaginary ones, are zero. */
    private static final class Rearranged extends DerivedSource {
        private final Schema schema;
        private final int[] target;

        Rearranged(DataSource data, Schema schema, int[] target) {
            super(data);
            this.schema = schema;
            this.target = target;
        }

        @Override
        public Schema schema() {
            return schema;
        }

        @Override
        public void read(Consumer<Block> consumer) {
            int capacity = RowBuffer.capacityFor(schema.columns(), data);
            double[][] columns = new double[schema.columns()][capacity];
            double[][] moved =
                    Arrays.stream(target).mapToObj(column -> columns[column]).toArray(double[][]::new);
            data.read(block -> {
                for (int from = 0; from < block.rows(); from += capacity) {
                    int count = Math.min(capacity, block.rows() - from);
                    block.copy(from, count, moved, 0);
                    consumer.accept(Block.of(block.episode(), block.startsEpisode() && from == 0, columns, 0, count));
                }
            });
        }
    }
}
