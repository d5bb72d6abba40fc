package dev.koopman.nn;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.util.Arrays;
import java.util.List;

/**
 * Neural-network DMD: learns an encoder φ, a decoder ψ and the dynamics z′ = A z + B u together, where A = exp G (after
 * Lusch, Kutz and Brunton, 2018, and Pan and Duraisamy, 2020).
 *
 * <p>In each window of an episode, ẑ₀ = φ(x₀) and ẑₖ₊₁ = A ẑₖ + B uₖ. The loss is the mean of
 * (ψ(ẑₖ) − xₖ)² + α (ẑₖ − φ(xₖ))² + β (ψ(φ(xₖ)) − xₖ)² over normalised features x. The windows grow in stages from one
 * step to the lookahead. The loss along the way is the model's table {@code loss-history}.
 *
 * <p>A fit holds all the lifted rows in memory, and once more on the device. The model holds plain weights, and needs
 * neither this module nor DJL. Before DJL starts, its tracking and downloads are turned off unless the user has set them.
 */
public final class Nndmd extends DeclaredRecipe implements Regressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "nndmd",
                    "observables learned by a neural network",
                    Hyperparameters.LATENT,
                    Hyperparameters.ENCODER,
                    Hyperparameters.DECODER,
                    Hyperparameters.ACTIVATION,
                    Hyperparameters.LOOKAHEAD,
                    Hyperparameters.GENERATOR,
                    Hyperparameters.LINEARITY,
                    Hyperparameters.RECONSTRUCTION,
                    Hyperparameters.OPTIMIZER,
                    Hyperparameters.ITERATIONS,
                    Hyperparameters.LEARNING_RATE,
                    Hyperparameters.BATCH_SIZE,
                    Hyperparameters.VALIDATION,
                    Hyperparameters.PATIENCE,
                    Hyperparameters.DEVICE,
                    Hyperparameters.SEED)
            .supporting(Capability.INPUTS, Capability.PAIRS, Capability.WEIGHTS);

    /** The function that follows each hidden layer. */
    public enum Activation {
        /** max(x, 0). Its kinks suit Adam better than L-BFGS. */
        RELU,
        /** 1 / (1 + e⁻ˣ). */
        SIGMOID,
        /** tanh x. */
        TANH,
        /** x sigmoid(x). */
        SWISH,
        /** x above zero, and eˣ − 1 below. */
        ELU,
        /** x tanh(log(1 + eˣ)). */
        MISH,
        /** x. */
        LINEAR
    }

    /** The form of the generator G, whose exponential is the operator. P is a free square matrix. */
    public enum Generator {
        /** G = P, with any spectrum. */
        STANDARD,
        /** G = P − Pᵀ, so that the operator is orthogonal and its eigenvalues lie on the unit circle. */
        HAMILTONIAN,
        /** G = S − L Lᵀ − ε I, so that the operator contracts. S is skew, from P above its diagonal, and L is the rest. */
        DISSIPATIVE
    }

    /** How the loss is minimised. */
    public enum Optimizer {
        /** L-BFGS with a line search. Each step reads all the data, and few steps reach a precise minimum. */
        LBFGS,
        /** Adam (Kingma and Ba, 2015). Each step reads one batch, so its cost does not grow with the data. */
        ADAM
    }

    /** Where the networks are trained. */
    public enum Device {
        /** The first GPU if there is one, or else the CPU. */
        AUTO,
        /** The CPU. */
        CPU,
        /** The first GPU. The fit is refused if there is none. */
        GPU
    }

    private Nndmd(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code nndmd}. */
    public static Nndmd create() {
        return new Nndmd(DECLARATION.defaults());
    }

    /** Returns this regressor learning this many observables. The default is twice the features, from 8 to 32. */
    public Nndmd withLatent(int size) {
        return new Nndmd(arguments().with(Hyperparameters.LATENT, size));
    }

    /** Returns this regressor with these widths of its encoder's hidden layers, by default two. With none it is linear. */
    public Nndmd withEncoder(int... widths) {
        return new Nndmd(arguments().with(Hyperparameters.ENCODER, boxed(widths)));
    }

    /** Returns this regressor with these widths of its decoder's hidden layers. With none, the default, it is linear. */
    public Nndmd withDecoder(int... widths) {
        return new Nndmd(arguments().with(Hyperparameters.DECODER, boxed(widths)));
    }

    /** Returns this regressor with this function after each hidden layer. The default is swish. */
    public Nndmd withActivation(Activation activation) {
        return new Nndmd(arguments().with(Hyperparameters.ACTIVATION, activation));
    }

    /** Returns this regressor with a loss that predicts this many steps. The default is up to 32. */
    public Nndmd withLookahead(int steps) {
        return new Nndmd(arguments().with(Hyperparameters.LOOKAHEAD, steps));
    }

    /** Returns this regressor with this form of generator. The default is the standard one. */
    public Nndmd withGenerator(Generator generator) {
        return new Nndmd(arguments().with(Hyperparameters.GENERATOR, generator));
    }

    /** Returns this regressor with this weight α on the latent error. The default is 1. */
    public Nndmd withLinearity(double weight) {
        return new Nndmd(arguments().with(Hyperparameters.LINEARITY, weight));
    }

    /** Returns this regressor with this weight β on the reconstruction error. The default is 1. */
    public Nndmd withReconstruction(double weight) {
        return new Nndmd(arguments().with(Hyperparameters.RECONSTRUCTION, weight));
    }

    /** Returns this regressor with this optimiser. The default is L-BFGS up to 100,000 rows, and Adam beyond. */
    public Nndmd withOptimizer(Optimizer optimizer) {
        return new Nndmd(arguments().with(Hyperparameters.OPTIMIZER, optimizer));
    }

    /** Returns this regressor taking at most this many steps at the full horizon, and half as many at each other. */
    public Nndmd withIterations(int steps) {
        return new Nndmd(arguments().with(Hyperparameters.ITERATIONS, steps));
    }

    /** Returns this regressor with this first step size for Adam. The default is 0.01. */
    public Nndmd withLearningRate(double rate) {
        return new Nndmd(arguments().with(Hyperparameters.LEARNING_RATE, rate));
    }

    /** Returns this regressor with about this many rows in a batch. The default is 2,048. */
    public Nndmd withBatchSize(int rows) {
        return new Nndmd(arguments().with(Hyperparameters.BATCH_SIZE, rows));
    }

    /** Returns this regressor holding out this share of the episodes for early stopping: 0.1 by default, up to 0.5. */
    public Nndmd withValidation(double share) {
        return new Nndmd(arguments().with(Hyperparameters.VALIDATION, share));
    }

    /** Returns this regressor ending a horizon after this many checks without a better held-out loss, by default 10. */
    public Nndmd withPatience(int checks) {
        return new Nndmd(arguments().with(Hyperparameters.PATIENCE, checks));
    }

    /** Returns this regressor training on this device. */
    public Nndmd withDevice(Device device) {
        return new Nndmd(arguments().with(Hyperparameters.DEVICE, device));
    }

    /** Returns this regressor with other first weights, hold-out and batches. */
    public Nndmd withSeed(int seed) {
        return new Nndmd(arguments().with(Hyperparameters.SEED, seed));
    }

    @Override
    public Estimate fit(LiftedData data) {
        DjlDefaults.apply(System.getProperties(), System.getenv());
        try (BatchExecutor executor = start(data.execution().threads())) {
            TrainingData episodes = TrainingData.read(data.source());
            return new Training(arguments(), episodes, executor, data.execution())
                    .run(data.lifting().output());
        }
    }

    private BatchExecutor start(int threads) {
        try {
            return BatchExecutor.start(arguments().get(Hyperparameters.DEVICE), threads);
        } catch (LinkageError | AssertionError absent) {
            // DJL reports a missing or mismatched jar by an AssertionError.
            throw DjlDefaults.notLoaded(absent);
        }
    }

    private static List<Integer> boxed(int[] widths) {
        return Arrays.stream(widths).boxed().toList();
    }

    /** Offers {@code nndmd} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Nndmd::new);
        }
    }
}
