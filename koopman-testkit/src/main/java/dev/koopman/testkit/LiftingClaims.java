package dev.koopman.testkit;

import static dev.koopman.testkit.Closeness.ROUNDING;
import static dev.koopman.testkit.Closeness.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** The checks behind {@link ObservablesContract}, on one set of data. */
final class LiftingClaims {
    private static final int THREADS = 4;
    private static final int ROUNDS = 5;
    private static final double STEP = 1e-5;

    /** Differences at {@link #STEP} err by about 1e-10 times the third derivative, which may be large. */
    private static final double DIFFERENCES = 1e-5;

    private final Observables observables;
    private final Trajectories data;
    private final Channels channels;

    LiftingClaims(Observables observables, Trajectories data) {
        this.observables = observables;
        this.data = data;
        channels = data.schema().channels();
    }

    void matchesItsNames() {
        Lifting lifting = fit();
        Set<String> names = new HashSet<>();
        for (Feature feature : lifting.features()) {
            assertFalse(feature.name().isBlank(), "a feature has no name");
            assertTrue(names.add(feature.name()), "two features have the name " + feature.name());
        }
        for (double[] window : windows(lifting)) {
            assertTrue(Matrix.rowOf(lifting.lift(window)).isFinite(), "a feature is not finite");
        }
    }

    void tilesAgreeWithRows() {
        Lifting lifting = fit();
        Matrix rows = byRows(lifting);
        assertClose(rows, byTiles(lifting), ROUNDING, "the tile's value");

        // One evaluator meets tiles of any length, which start anywhere in their columns.
        Matrix table = data.episodes().get(0).table();
        double[][] columns = table.transpose().toArray();
        Evaluator evaluator = lifting.evaluator();
        int available = table.rows() - lifting.history();
        for (int length : new int[] {1, available, (available + 2) / 3}) {
            int from = available - length;
            double[][] lifted = new double[rows.columns()][length];
            evaluator.liftTile(Tile.of(lifting, columns, lifting.history() + from, length), lifted);
            assertClose(
                    rows.rowRange(from, available),
                    Matrix.of(lifted).transpose(),
                    ROUNDING,
                    "the value of a tile of " + Wording.count(length, "row"));
        }
    }

    void historyIsHonest() {
        Lifting lifting = fit();
        List<double[]> windows = windows(lifting);
        Evaluator evaluator = lifting.evaluator();
        boolean oldestMatters = lifting.history() == 0;
        for (int row = windows.size() - 1; row >= 0; row--) {
            double[] window = windows.get(row);
            double[] expected = lifting.lift(window);
            assertArrayEquals(
                    expected, lift(lifting, evaluator, window), "the features depend on the rows lifted before");

            double[] masked = Arrays.copyOf(window, window.length + channels.width());
            Arrays.fill(masked, window.length, masked.length, Double.NaN);
            Arrays.fill(masked, channels.stateWidth(), channels.width(), Double.NaN);
            assertArrayEquals(
                    expected,
                    lift(lifting, evaluator, masked),
                    "the features depend on the present input, or on a row before the history");

            double[] changed = window.clone();
            int oldest = window.length - channels.width();
            System.arraycopy(windows.get((row + 1) % windows.size()), oldest, changed, oldest, channels.width());
            oldestMatters |= !Arrays.equals(expected, lifting.lift(changed));
        }
        assertTrue(oldestMatters, "no feature depends on the oldest row of the history");
    }

    void featuresAreHonest() {
        Lifting lifting = fit();
        List<Feature> features = lifting.features();
        for (double[] window : windows(lifting)) {
            double[] lifted = lifting.lift(window);
            for (int j = 0; j < features.size(); j++) {
                Feature feature = features.get(j);
                Complex actual = valueAt(lifted, j, features.size());
                declared(feature, window).ifPresent(expected -> {
                    assertClose(expected.real(), actual.real(), ROUNDING, feature::toString);
                    assertClose(expected.imag(), actual.imag(), ROUNDING, () -> "the imaginary part of " + feature);
                });
            }
        }
    }

    void readsImaginaryParts() {
        Lifting lifting = fit();
        boolean matters = lifting.features().stream().allMatch(Feature.Constant.class::isInstance);
        for (double[] window : windows(lifting)) {
            double[] changed = window.clone();
            for (int row = 0; row < window.length; row += channels.width()) {
                Arrays.fill(changed, row + channels.state().size(), row + channels.stateWidth(), 0.5);
            }
            matters |= !Arrays.equals(lifting.lift(window), lifting.lift(changed));
        }
        assertTrue(matters, "no feature depends on them");
    }

    void pullsBack() {
        Lifting lifting = fit();
        Evaluator evaluator = lifting.evaluator();
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 4; trial++) {
            // Between rows, since a dictionary may have a kink at a centre that it took from the data.
            List<double[]> windows = windows(lifting);
            double[] first = windows.get(random.nextInt(windows.size()));
            double[] second = windows.get(random.nextInt(windows.size()));
            double[] window = new double[first.length];
            Arrays.setAll(window, place -> 0.7 * first[place] + 0.3 * second[place]);
            double[] cotangent = random.doubles((long) channels.planes() * lifting.size(), -1, 1)
                    .toArray();
            double[] gradient = new double[window.length];
            Arrays.fill(gradient, 1);
            evaluator.pullBack(window.clone(), cotangent.clone(), gradient);
            for (int place = 0; place < window.length; place++) {
                String what = "1 plus the gradient for " + channels.nameAt(place % channels.width()) + " at lag "
                        + place / channels.width();
                assertClose(
                        1 + derivative(lifting, window, place, cotangent), gradient[place], DIFFERENCES, () -> what);
            }
        }
    }

    void repeats() {
        assertSame(fit(), fit(), "the second fit's value");
    }

    void keepsItsInput() {
        Lifting lifting = fit();
        Evaluator evaluator = lifting.evaluator();
        for (double[] window : windows(lifting)) {
            double[] given = window.clone();
            double[] features = lift(lifting, evaluator, given);
            assertArrayEquals(window, given, "lift changed the window");
            double[] cotangent = features.clone();
            evaluator.pullBack(given, cotangent, new double[window.length]);
            assertArrayEquals(window, given, "pullBack changed the window");
            assertArrayEquals(features, cotangent, "pullBack changed the cotangent");
        }
    }

    void isThreadSafe() throws InterruptedException, ExecutionException {
        Lifting lifting = fit();
        Matrix rows = byRows(lifting);
        Matrix tiles = byTiles(lifting);
        CyclicBarrier start = new CyclicBarrier(THREADS);
        Callable<Boolean> work = () -> {
            start.await();
            return IntStream.range(0, ROUNDS)
                    .allMatch(round ->
                            byRows(lifting).equals(rows) && byTiles(lifting).equals(tiles));
        };
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        try {
            for (Future<Boolean> same : pool.invokeAll(Collections.nCopies(THREADS, work))) {
                assertTrue(same.get(), "the values changed: do evaluators share scratch space?");
            }
        } finally {
            pool.shutdownNow();
        }
    }

    void survivesSaving() {
        Lifting lifting = fit();
        Lifting restored = Lifting.restore(lifting.save(), channels);
        assertSame(lifting, restored, "the restored lifting's value");
        assertEquals(lifting.save(), restored.save(), "what is saved the second time");
    }

    private Lifting fit() {
        return DataProfile.of(data).fit(observables);
    }

    private void assertSame(Lifting expected, Lifting actual, String what) {
        assertEquals(expected.features(), actual.features(), "the features");
        assertEquals(expected.history(), actual.history(), "the history");
        assertClose(byRows(expected), byRows(actual), 0, what);
    }

    private Optional<Complex> declared(Feature feature, double[] window) {
        if (feature instanceof Feature.Copy copy) {
            int place = copy.lag() * channels.width() + (copy.input() ? channels.stateWidth() : 0) + copy.channel();
            int count = (copy.input() ? channels.inputs() : channels.state()).size();
            return Optional.of(valueAt(window, place, count).times(copy.scale()).plus(copy.offset()));
        }
        return feature instanceof Feature.Constant constant ? Optional.of(constant.value()) : Optional.empty();
    }

    private Complex valueAt(double[] values, int place, int toImaginaryPart) {
        return new Complex(values[place], channels.complex() ? values[place + toImaginaryPart] : 0);
    }

    private static double derivative(Lifting lifting, double[] window, int place, double[] cotangent) {
        double[] moved = window.clone();
        moved[place] = window[place] + STEP;
        double[] above = lifting.lift(moved);
        moved[place] = window[place] - STEP;
        double[] below = lifting.lift(moved);
        return IntStream.range(0, cotangent.length)
                .mapToDouble(j -> cotangent[j] * (above[j] - below[j]) / (2 * STEP))
                .sum();
    }

    private double[] lift(Lifting lifting, Evaluator evaluator, double[] window) {
        double[] lifted = new double[channels.planes() * lifting.size()];
        evaluator.lift(window, lifted);
        return lifted;
    }

    private Matrix byRows(Lifting lifting) {
        Evaluator evaluator = lifting.evaluator();
        return Matrix.of(windows(lifting).stream()
                .map(window -> lift(lifting, evaluator, window))
                .toArray(double[][]::new));
    }

    private Matrix byTiles(Lifting lifting) {
        return Trajectories.from(lifting.lift(data)).episodes().stream()
                .map(episode -> episode.table().columnRange(0, channels.planes() * lifting.size()))
                .reduce(Matrix::above)
                .orElseThrow();
    }

    private List<double[]> windows(Lifting lifting) {
        int width = channels.width();
        List<double[]> windows = new ArrayList<>();
        for (Trajectory episode : data.episodes()) {
            assertTrue(episode.rows() > lifting.history(), "the history is longer than an episode: override data()");
            Matrix table = episode.table();
            for (int row = lifting.history(); row < episode.rows(); row++) {
                int present = row;
                double[] window = new double[(lifting.history() + 1) * width];
                Arrays.setAll(window, place -> table.get(present - place / width, place % width));
                windows.add(window);
            }
        }
        return windows;
    }
}
