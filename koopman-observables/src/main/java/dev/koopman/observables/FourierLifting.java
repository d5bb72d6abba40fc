package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.DecoderProvider;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Operation;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The state, and cos(ω · x) and sin(ω · x), over the root of their count, for each frequency ω. */
final class FourierLifting extends LearnedLifting {
    private static final String KIND = "fourier";

    private final Points frequencies;
    private final List<Feature> features;

    private FourierLifting(SavedPart part, Channels channels) {
        super(KIND, 1, part, channels);
        frequencies = new Points(realArray(part, "frequencies", channels.stateWidth()), Points.Measure.INNER_PRODUCT);
        features = stateAnd(
                channels,
                Channels.numbered("_", frequencies.count()).stream()
                        .flatMap(number -> Stream.of("cos" + number, "sin" + number))
                        .toList());
    }

    /** Takes a row for each frequency. */
    static Lifting of(Channels channels, Matrix frequencies) {
        return new FourierLifting(
                SavedPart.builder(KIND, 1).array("frequencies", frequencies).build(), channels);
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public Evaluator evaluator() {
        return new Waves();
    }

    private final class Waves implements Evaluator {
        private final int width = frequencies.width();
        private final int count = frequencies.count();
        private final double amplitude = 1 / Math.sqrt(count);
        private final ArrayMath math = new ArrayMath();
        private final double[] cosines = new double[count];
        private final double[] sines = new double[count];

        @Override
        public void lift(double[] window, double[] lifted) {
            frequencies.measure(window, sines);
            fromPhases(cosines, sines, count);
            System.arraycopy(window, 0, lifted, 0, width);
            for (int j = 0; j < count; j++) {
                lifted[width + 2 * j] = cosines[j];
                lifted[width + 2 * j + 1] = sines[j];
            }
        }

        @Override
        public void liftTile(Tile tile, double[][] lifted) {
            for (int channel = 0; channel < width; channel++) {
                tile.copy(channel, 0, lifted[channel]);
            }
            for (int j = 0; j < count; j++) {
                int cosine = width + 2 * j;
                frequencies.measure(lifted, tile.rows(), j, lifted[cosine + 1]);
                fromPhases(lifted[cosine], lifted[cosine + 1], tile.rows());
            }
        }

        @Override
        public void pullBack(double[] window, double[] cotangent, double[] gradient) {
            frequencies.measure(window, sines);
            fromPhases(cosines, sines, count);
            for (int j = 0; j < count; j++) {
                sines[j] = cotangent[width + 2 * j + 1] * cosines[j] - cotangent[width + 2 * j] * sines[j];
            }
            frequencies.pullBack(window, sines, gradient);
            for (int channel = 0; channel < width; channel++) {
                gradient[channel] += cotangent[channel];
            }
        }

        @Override
        public Optional<Formula> formula(Formula window) {
            Formula phases = frequencies.measure(window);
            int[] inPairs = IntStream.range(0, 2 * count)
                    .map(j -> j / 2 + j % 2 * count)
                    .toArray();
            Formula waves = phases.apply(Operation.COS).followedBy(List.of(phases.apply(Operation.SIN)));
            return Optional.of(window.range(0, width)
                    .followedBy(List.of(waves.select(inPairs).times(amplitude))));
        }

        /** Takes phases in {@code sine}, and leaves the scaled cosines and sines. */
        private void fromPhases(double[] cosine, double[] sine, int length) {
            math.sinCos(sine, cosine, length);
            for (int i = 0; i < length; i++) {
                cosine[i] *= amplitude;
                sine[i] *= amplitude;
            }
        }
    }

    /** Reads {@code fourier} for the registry. It is public for the service loader, and not for calling. */
    public static final class Decoder extends DecoderProvider {
        /** For the service loader. */
        public Decoder() {
            super(KIND, "Fourier features and their frequencies", FourierLifting::new);
        }
    }
}
