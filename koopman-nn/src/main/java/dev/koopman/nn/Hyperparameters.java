package dev.koopman.nn;

import dev.koopman.api.error.Wording;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import dev.koopman.nn.Nndmd.Activation;
import dev.koopman.nn.Nndmd.Device;
import dev.koopman.nn.Nndmd.Generator;
import dev.koopman.nn.Nndmd.Optimizer;
import java.util.List;
import java.util.Optional;

/** The parameters of {@link Nndmd}. */
final class Hyperparameters {
    /** The most rows that L-BFGS is chosen for. */
    static final int FULL_BATCH_ROWS = 100_000;

    static final int USUAL_LOOKAHEAD = 32;
    static final int LBFGS_ITERATIONS = 200;
    static final int ADAM_ITERATIONS = 1000;

    private static final ValueType<List<Integer>> WIDTHS = ValueType.listOf(ValueType.integerBetween(1, 4096));
    private static final Spec LINEAR = Spec.named("linear");
    private static final ValueType<List<Integer>> LAYERS = ValueType.of(
            "linear, or a list of widths from 1 to 4096",
            spec -> spec.equals(LINEAR) ? Optional.of(List.of()) : WIDTHS.read(spec),
            widths -> widths.isEmpty() ? LINEAR : WIDTHS.write(widths));

    static final Parameter<Integer> LATENT = Parameter.optional(
                    "latent",
                    ValueType.integerBetween(1, 512),
                    "the number of learned observables; if left out, twice the features, but from 8 to 32")
            .withCandidates(List.of(4, 8, 16));
    static final Parameter<List<Integer>> ENCODER = Parameter.optional(
            "encoder", LAYERS, "the encoder's hidden layers; if left out, two of 32 or of twice latent");
    static final Parameter<List<Integer>> DECODER =
            Parameter.of("decoder", LAYERS, List.of(), "the decoder's hidden layers; modes and control need linear");
    static final Parameter<Activation> ACTIVATION = Parameter.of(
            "activation", ValueType.choice(Activation.class), Activation.SWISH, "what follows each hidden layer");
    static final Parameter<Integer> LOOKAHEAD = Parameter.optional(
            "lookahead",
            ValueType.integerBetween(1, 10_000),
            "the steps that the loss predicts; if left out, " + USUAL_LOOKAHEAD + " or as many as the episodes have");
    static final Parameter<Generator> GENERATOR = Parameter.of(
            "generator",
            ValueType.choice(Generator.class),
            Generator.STANDARD,
            "hamiltonian keeps the eigenvalues on the unit circle, and dissipative inside it");
    static final Parameter<Double> LINEARITY = Parameter.of(
            "linearity", ValueType.nonNegative(), 1.0, "the weight of the latent error, against 1 for the prediction");
    static final Parameter<Double> RECONSTRUCTION = Parameter.of(
            "reconstruction", ValueType.nonNegative(), 1.0, "the weight of the error of encoding and then decoding");
    static final Parameter<Optimizer> OPTIMIZER = Parameter.optional(
            "optimizer",
            ValueType.choice(Optimizer.class),
            "if left out, lbfgs up to " + Wording.count(FULL_BATCH_ROWS, "row") + " and adam beyond");
    static final Parameter<Integer> ITERATIONS = Parameter.optional(
            "iterations",
            ValueType.integerFrom(1),
            "the most steps at the full horizon, with half as many at each other; if left out, " + LBFGS_ITERATIONS
                    + " for lbfgs and " + ADAM_ITERATIONS + " for adam");
    static final Parameter<Double> LEARNING_RATE =
            Parameter.of("learningRate", ValueType.positive(), 0.01, "adam's first step size at each horizon");
    static final Parameter<Integer> BATCH_SIZE = Parameter.of(
            "batchSize", ValueType.integerBetween(2, 1_000_000), 2048, "the rows in a batch; a step of adam reads one");
    static final Parameter<Double> VALIDATION = Parameter.of(
            "validation",
            ValueType.nonNegative().where("and at most 0.5", share -> share <= 0.5),
            0.1,
            "the share of the episodes that is held out for early stopping");
    static final Parameter<Integer> PATIENCE = Parameter.of(
            "patience", ValueType.integerFrom(1), 10, "the checks without a better held-out loss that end a horizon");
    static final Parameter<Device> DEVICE =
            Parameter.of("device", ValueType.choice(Device.class), Device.AUTO, "where the networks are trained");
    static final Parameter<Integer> SEED =
            Parameter.of("seed", ValueType.integer(), 0, "decides the first weights, the hold-out and the batches");

    private Hyperparameters() {}
}
