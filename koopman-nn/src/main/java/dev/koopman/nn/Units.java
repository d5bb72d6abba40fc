package dev.koopman.nn;

import dev.koopman.api.data.Channels;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.nn.Nndmd.Activation;
import dev.koopman.nn.Nndmd.Generator;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The way between the user's units and those of training. It ends up folded into the first and last layers and B. */
final class Units {
    private final Scaling states;
    private final Scaling inputs;
    private final double[] inputCentres;

    /**
     * An input that stays far from zero is measured from its mean. The latent origin then moves to take up the constant
     * term, which needs I − A to be regular: an orthogonal A of odd size never is. Other inputs keep their zero, which
     * is where an integrator rests.
     */
    Units(Scaling states, Scaling inputs, Generator generator) {
        this.states = states;
        this.inputs = inputs;
        double[] means = inputs.means();
        double[] deviations = inputs.deviations();
        inputCentres = IntStream.range(0, means.length)
                .mapToDouble(j ->
                        generator != Generator.HAMILTONIAN && Math.abs(means[j]) > 2 * deviations[j] ? means[j] : 0)
                .toArray();
    }

    double[] inputCentres() {
        return inputCentres.clone();
    }

    /** Returns the trained model as plain liftings and matrices. */
    Estimate estimate(Architecture shape, double[] parameters, Channels lifted, LinearAlgebra algebra) {
        Dynamics trained = shape.dynamics(parameters);
        Matrix b = trained.b().scaleColumns(inputs.inverses());
        // If z′ = A z + B (u − c) and (I − A) s = B c, then z + s follows A and B with u itself.
        Matrix drift = b.times(Matrix.columnOf(inputCentres));
        double[] shift = drift.norm() == 0
                ? new double[shape.latent]
                : algebra.solve(Matrix.identity(shape.latent).minus(trained.a()), drift)
                        .column(0);
        double[] ones = new double[shape.latent];
        Arrays.fill(ones, 1);

        List<Layer> encoder = shape.encoder.layers(parameters);
        fold(encoder, first -> first.after(states.means(), states.inverses()), last -> last.before(shift, ones));
        List<Layer> decoder = shape.decoder.layers(parameters);
        fold(decoder, first -> first.after(shift, ones), last -> last.before(states.means(), states.deviations()));
        List<String> names = Channels.numbered("z", shape.latent);
        return Estimate.of(Dynamics.discrete(trained.a(), b))
                .withCoordinates(
                        lifting(encoder, shape.encoder.activation(), lifted, names),
                        lifting(
                                decoder,
                                shape.decoder.activation(),
                                new Channels(names, List.of(), false),
                                lifted.state()));
    }

    private static void fold(List<Layer> layers, UnaryOperator<Layer> first, UnaryOperator<Layer> last) {
        layers.set(0, first.apply(layers.get(0)));
        layers.set(layers.size() - 1, last.apply(layers.get(layers.size() - 1)));
    }

    private static Lifting lifting(List<Layer> layers, Activation activation, Channels channels, List<String> names) {
        if (layers.size() == 1) {
            return AffineMap.of(
                    channels, names, layers.get(0).weights(), layers.get(0).bias());
        }
        List<SavedPart> parts = IntStream.range(0, layers.size())
                .mapToObj(l -> SavedPart.builder("layer", 1)
                        .array("weights", layers.get(l).weights())
                        .array("bias", layers.get(l).bias())
                        .choice("activation", l + 1 < layers.size() ? activation : Activation.LINEAR)
                        .build())
                .toList();
        return Lifting.restore(
                SavedPart.builder("network", 1)
                        .children("layers", parts)
                        .textList("names", names)
                        .build(),
                channels);
    }
}
