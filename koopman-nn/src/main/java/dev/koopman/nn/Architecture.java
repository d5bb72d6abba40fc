package dev.koopman.nn;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Arguments;
import dev.koopman.nn.Nndmd.Activation;
import dev.koopman.nn.Nndmd.Generator;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * The layout of the one vector that holds every parameter: the encoder, the decoder, the generator's P, and B. Matrices
 * lie row by row. P and B are held in units of the data's rate of change, so that all entries are of order one.
 *
 * <p>The device is given the same vector with A and B themselves in their places. DJL has no matrix exponential, and
 * this one is small.
 */
final class Architecture {
    /** A vector of so many takes 160 MB, and an optimiser keeps several. */
    private static final int MAX_PARAMETERS = 20_000_000;

    /** The gap between the first frequencies, in units of the rate, and their bound in radians per step. */
    private static final double FREQUENCY_SPACING = 1.5;

    private static final double FASTEST_TURN = 2;

    final Perceptron encoder;
    final Perceptron decoder;
    final int features;
    final int latent;
    final int inputs;
    private final GeneratorForm generator;
    private final double rate;
    private final LinearAlgebra algebra;
    private final int operatorOffset;
    private final int inputOffset;

    Architecture(Arguments arguments, int features, int inputs, double rate, LinearAlgebra algebra) {
        this.features = features;
        this.inputs = inputs;
        this.rate = rate;
        this.algebra = algebra;
        generator = new GeneratorForm(arguments.get(Hyperparameters.GENERATOR));
        latent = arguments.find(Hyperparameters.LATENT).orElse(Math.max(8, Math.min(32, 2 * features)));
        Activation activation = arguments.get(Hyperparameters.ACTIVATION);
        List<Integer> hidden =
                arguments.find(Hyperparameters.ENCODER).orElse(Collections.nCopies(2, Math.max(32, 2 * latent)));
        encoder = Perceptron.of(features, hidden, latent, activation, 0);
        decoder = Perceptron.of(
                latent, arguments.get(Hyperparameters.DECODER), features, activation, (int) encoder.size());
        long weights = encoder.size() + decoder.size();
        if (weights > MAX_PARAMETERS) {
            throw new SpecException(arguments + " on " + Wording.count(features, "feature") + " would have "
                    + Wording.count(weights, "weight") + ", and the limit is " + MAX_PARAMETERS
                    + ": choose narrower layers or fewer features");
        }
        operatorOffset = (int) weights;
        inputOffset = operatorOffset + latent * latent;
    }

    static Matrix read(double[] vector, int offset, int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> vector[offset + i * columns + j]);
    }

    int size() {
        return inputOffset + latent * inputs;
    }

    /**
     * Returns random networks and no effect of the inputs. Each pair of coordinates turns faster than the one before,
     * because a gradient does not lead from slow dynamics to a harmonic.
     */
    double[] initial(Random random) {
        double[] parameters = new double[size()];
        encoder.initialise(parameters, random);
        decoder.initialise(parameters, random);
        for (int i = operatorOffset; i < inputOffset; i++) {
            parameters[i] = random.nextDouble(-0.3, 0.3) / Math.sqrt(latent);
        }
        for (int i = 2; i + 1 < latent; i += 2) {
            double turn = Math.min(FREQUENCY_SPACING * i / 2, FASTEST_TURN / rate);
            parameters[operatorOffset + i * latent + i + 1] += turn;
            // The other generators make the entry below the diagonal from the one above.
            if (generator.kind() == Generator.STANDARD) {
                parameters[operatorOffset + (i + 1) * latent + i] -= turn;
            }
        }
        return parameters;
    }

    /**
     * Returns A and B, for normalised inputs.
     *
     * @throws NumericalException if A overflows
     */
    Dynamics dynamics(double[] parameters) {
        return Dynamics.discrete(
                algebra.exp(generator.of(free(parameters))),
                read(parameters, inputOffset, latent, inputs).times(rate));
    }

    /** Returns the vector for the device. */
    double[] expand(double[] parameters) {
        double[] expanded = parameters.clone();
        Dynamics dynamics = dynamics(parameters);
        write(dynamics.a(), expanded, operatorOffset);
        write(dynamics.b(), expanded, inputOffset);
        return expanded;
    }

    /** Turns the gradient by the expanded vector into that by the parameters, in place. */
    void pullBack(double[] parameters, double[] gradient) {
        Matrix free = free(parameters);
        Matrix byGenerator = throughExponential(generator.of(free), read(gradient, operatorOffset, latent, latent));
        write(timesUnits(generator.pullBack(free, byGenerator)), gradient, operatorOffset);
        write(read(gradient, inputOffset, latent, inputs).times(rate), gradient, inputOffset);
    }

    /** The gradient by G, given E by exp G, is the upper right block of exp [Gᵀ E; 0 Gᵀ]. */
    private Matrix throughExponential(Matrix g, Matrix byOperator) {
        double norm = byOperator.norm();
        if (norm < Double.MIN_NORMAL) {
            return byOperator;
        }
        Matrix transposed = g.transpose();
        Matrix block = transposed
                .beside(byOperator.times(1 / norm))
                .above(Matrix.zeros(latent, latent).beside(transposed));
        return algebra.exp(block)
                .rowRange(0, latent)
                .columnRange(latent, 2 * latent)
                .times(norm);
    }

    private Matrix free(double[] parameters) {
        return timesUnits(read(parameters, operatorOffset, latent, latent));
    }

    private Matrix timesUnits(Matrix m) {
        return Matrix.of(latent, latent, (i, j) -> m.get(i, j) * generator.unit(i, j, rate));
    }

    private static void write(Matrix m, double[] vector, int offset) {
        System.arraycopy(m.transpose().toColumnMajor(), 0, vector, offset, m.rows() * m.columns());
    }
}
