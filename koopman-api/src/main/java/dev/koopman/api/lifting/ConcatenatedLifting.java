package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** [first(x), second(x)], less what the second repeats. */
final class ConcatenatedLifting implements Lifting {
    static final String KIND = "concatenation";

    private final Lifting first;
    private final Lifting second;
    private final List<Feature> features;

    /** For each of the second lifting's features, its index here, or −1 where it is left out. */
    private final int[] index;

    /** What two features that carry the same information share. The constant has the channel −1. */
    private record Content(boolean input, int channel, int lag) {
        static Optional<Content> of(Feature feature) {
            if (feature instanceof Feature.Copy copy) {
                return Optional.of(new Content(copy.input(), copy.channel(), copy.lag()));
            }
            return feature instanceof Feature.Constant constant
                            && constant.value().abs() > 0
                    ? Optional.of(new Content(false, -1, 0))
                    : Optional.empty();
        }
    }

    /** Takes the rising places of the second lifting's features that are kept. */
    private ConcatenatedLifting(Lifting first, Lifting second, int[] kept) {
        this.first = first;
        this.second = second;
        List<Feature> all = new ArrayList<>(first.features());
        List<Feature> more = second.features();
        index = new int[more.size()];
        Arrays.fill(index, -1);
        for (int j : kept) {
            index[j] = all.size();
            all.add(more.get(j));
        }
        features = List.copyOf(all);
    }

    static Lifting of(Lifting first, Lifting second) {
        if (!first.channels().equals(second.channels())) {
            throw new SpecException("liftings that stand side by side must take the same channels");
        }
        Set<Content> present = first.features().stream()
                .flatMap(feature -> Content.of(feature).stream())
                .collect(Collectors.toSet());
        List<Feature> more = second.features();
        int[] kept = IntStream.range(0, more.size())
                .filter(j -> Content.of(more.get(j)).filter(present::contains).isEmpty())
                .toArray();
        return kept.length == 0 && second.history() <= first.history()
                ? first
                : new ConcatenatedLifting(first, namedApart(first, second, kept), kept);
    }

    /**
     * Numbers the second lifting's kept features whose names the first has, as in {@code cos_1#2}. The renaming is a
     * lifting of its own, so a file holds the names, and one that was saved with repeated names keeps those.
     */
    private static Lifting namedApart(Lifting first, Lifting second, int[] kept) {
        Set<String> taken = Set.copyOf(first.output().state());
        List<String> own = second.output().state();
        if (Arrays.stream(kept).noneMatch(j -> taken.contains(own.get(j)))) {
            return second;
        }
        Set<String> used = new HashSet<>(taken);
        used.addAll(own);
        List<String> names = new ArrayList<>(own);
        for (int j : kept) {
            if (taken.contains(own.get(j))) {
                int number = 2;
                while (!used.add(own.get(j) + "#" + number)) {
                    number++;
                }
                names.set(j, own.get(j) + "#" + number);
            }
        }
        Channels between = second.output().withInputs(List.of());
        return second.then(AffineMap.selecting(between, Feature.stateOf(between.withState(names))));
    }

    /** What is kept is read, not decided again: a later release may recognise more repeats. */
    static Lifting decode(SavedPart part, Channels channels) {
        part.require(KIND, 1);
        Lifting second = Lifting.restore(part.child("second"), channels);
        int[] kept = Decoding.places(part, "kept", second.size());
        if (IntStream.range(1, kept.length).anyMatch(j -> kept[j] <= kept[j - 1])) {
            throw part.damaged("the places in kept must rise");
        }
        return new ConcatenatedLifting(Lifting.restore(part.child("first"), channels), second, kept);
    }

    @Override
    public Channels channels() {
        return first.channels();
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public int history() {
        return Math.max(first.history(), second.history());
    }

    @Override
    public SavedPart save() {
        double[] kept = IntStream.range(0, index.length)
                .filter(j -> index[j] >= 0)
                .asDoubleStream()
                .toArray();
        return SavedPart.builder(KIND, 1)
                .child("first", first.save())
                .child("second", second.save())
                .array("kept", Matrix.columnOf(kept))
                .build();
    }

    @Override
    public Evaluator evaluator() {
        Evaluator left = new Part(first, IntStream.range(0, first.size()).toArray());
        Evaluator right = new Part(second, index);
        return new Evaluator() {
            @Override
            public void lift(double[] window, double[] lifted) {
                left.lift(window, lifted);
                right.lift(window, lifted);
            }

            @Override
            public void liftTile(Tile tile, double[][] lifted) {
                left.liftTile(tile, lifted);
                right.liftTile(tile, lifted);
            }

            @Override
            public Optional<Formula> formula(Formula window) {
                int[] kept = IntStream.range(0, index.length)
                        .filter(j -> index[j] >= 0)
                        .toArray();
                return Optional.of(window.liftedBy(first)
                        .followedBy(List.of(window.liftedBy(second).select(kept))));
            }

            @Override
            public void pullBack(double[] window, double[] cotangent, double[] gradient) {
                left.pullBack(window, cotangent, gradient);
                right.pullBack(window, cotangent, gradient);
            }
        };
    }

    /** Evaluates one side, and puts its features in their places among all. */
    private final class Part implements Evaluator {
        private final Lifting lifting;
        private final Evaluator evaluator;
        private final int[] places;
        private final double[] row;
        private final double[][] columns;

        Part(Lifting lifting, int[] targets) {
            this.lifting = lifting;
            evaluator = lifting.evaluator();
            places = new int[channels().planes() * targets.length];
            Arrays.setAll(places, j -> {
                int target = targets[j % targets.length];
                return target < 0 ? -1 : target + j / targets.length * size();
            });
            row = new double[places.length];
            columns = new double[places.length][0];
        }

        @Override
        public void lift(double[] window, double[] lifted) {
            evaluator.lift(window, row);
            for (int j = 0; j < places.length; j++) {
                if (places[j] >= 0) {
                    lifted[places[j]] = row[j];
                }
            }
        }

        @Override
        public void liftTile(Tile tile, double[][] lifted) {
            for (int j = 0; j < places.length; j++) {
                if (places[j] >= 0) {
                    columns[j] = lifted[places[j]];
                } else if (columns[j].length < tile.rows()) {
                    columns[j] = new double[tile.rows()];
                }
            }
            evaluator.liftTile(tile.forPart(lifting, 0), columns);
        }

        @Override
        public void pullBack(double[] window, double[] cotangent, double[] gradient) {
            for (int j = 0; j < places.length; j++) {
                row[j] = places[j] < 0 ? 0 : cotangent[places[j]];
            }
            evaluator.pullBack(window, row, gradient);
        }
    }
}
