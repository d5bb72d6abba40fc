package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * A random stable discrete state-space model: s ↦ A s + B u, measured as x = C s. A start is a value of s.
 *
 * <p>A = Q T Qᵀ, with Q a random rotation and T block triangular, so that its eigenvalues are known: real ones and
 * conjugate pairs, with moduli from 0.5 to 0.98. B and C are Gaussian, but C is the identity unless {@code outputs} is
 * given.
 */
public final class RandomLinear extends DeclaredRecipe implements DynamicalSystem {
    private static final Parameter<Integer> STATES =
            Parameter.of("states", ValueType.integerBetween(1, 2000), 4, "the size of the hidden state");
    private static final Parameter<Integer> INPUTS =
            Parameter.of("inputs", ValueType.integerBetween(0, 2000), 1, "the number of inputs");
    private static final Parameter<Integer> OUTPUTS = Parameter.optional(
            "outputs",
            ValueType.integerBetween(1, 100_000),
            "the random mixtures of the state that are measured; the state itself if left out");
    private static final Parameter<Integer> SEED = Parameter.of("seed", ValueType.integer(), 0, "chooses the matrices");
    private static final Declaration DECLARATION = Declaration.of(
            "random-linear", "a random stable discrete state-space model", STATES, INPUTS, OUTPUTS, SEED);

    /** Modes that are stable, and yet last long enough to be seen in the data. */
    private static final double MIN_MODULUS = 0.5;

    private static final double MAX_MODULUS = 0.98;

    /** The chance that the next mode oscillates, so that most systems have both kinds. */
    private static final double PAIR_CHANCE = 0.6;

    /** The size of T above its blocks: enough that A is not normal, too little to make its eigenvalues sensitive. */
    private static final double COUPLING = 0.2;

    private final List<Complex> eigenvalues;
    private final Matrix a;
    private final Matrix b;
    private final Matrix c;

    private RandomLinear(Arguments arguments) {
        super(arguments);
        int states = arguments.get(STATES);
        SplittableRandom random = new SplittableRandom(arguments.get(SEED));
        eigenvalues = drawEigenvalues(states, random);
        a = drawMatrixWith(eigenvalues, random);
        b = gaussian(states, arguments.get(INPUTS), random.split());
        c = arguments
                .find(OUTPUTS)
                .map(outputs -> gaussian(outputs, states, random.split()))
                .orElseGet(() -> Matrix.identity(states));
    }

    /** Returns a model with 4 states, all measured, and 1 input. */
    public static RandomLinear create() {
        return new RandomLinear(DECLARATION.defaults());
    }

    /** Returns a model with this many states, up to 2,000. */
    public RandomLinear withStates(int states) {
        return new RandomLinear(arguments().with(STATES, states));
    }

    /** Returns this model with this many inputs, which may be none. */
    public RandomLinear withInputs(int inputs) {
        return new RandomLinear(arguments().with(INPUTS, inputs));
    }

    /** Returns this model with random mixtures of its state measured in place of the state. */
    public RandomLinear withOutputs(int outputs) {
        return new RandomLinear(arguments().with(OUTPUTS, outputs));
    }

    /** Returns a model of the same sizes with other matrices. */
    public RandomLinear withSeed(int seed) {
        return new RandomLinear(arguments().with(SEED, seed));
    }

    /** Returns A, states × states. */
    public Matrix a() {
        return a;
    }

    /** Returns B, states × inputs. */
    public Matrix b() {
        return b;
    }

    /** Returns C, outputs × states. */
    public Matrix c() {
        return c;
    }

    @Override
    public Channels channels() {
        return Channels.of(c.rows(), b.columns());
    }

    @Override
    public int stateSize() {
        return a.rows();
    }

    @Override
    public double defaultTimeStep() {
        return 1;
    }

    @Override
    public int defaultSteps() {
        return 100;
    }

    @Override
    public List<Complex> eigenvalues(double timeStep) {
        return eigenvalues;
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        double[] next = new double[stateSize()];
        return new Flow() {
            @Override
            public void advance(double[] state, double[] input) {
                Arrays.fill(next, 0);
                addProduct(a, state, next);
                addProduct(b, input, next);
                System.arraycopy(next, 0, state, 0, next.length);
            }

            @Override
            public void measure(double[] state, double[] measured) {
                Arrays.fill(measured, 0);
                addProduct(c, state, measured);
            }
        };
    }

    private static List<Complex> drawEigenvalues(int states, RandomGenerator random) {
        double[] moduli =
                random.doubles(states, MIN_MODULUS, MAX_MODULUS).sorted().toArray();
        List<Complex> drawn = new ArrayList<>();
        while (drawn.size() < states) {
            double modulus = moduli[states - 1 - drawn.size()];
            if (drawn.size() + 2 <= states && random.nextDouble() < PAIR_CHANCE) {
                Complex upper = Complex.polar(modulus, random.nextDouble(0.1, Math.PI - 0.1));
                drawn.add(upper);
                drawn.add(upper.conjugate());
            } else {
                drawn.add(Complex.of(modulus));
            }
        }
        return List.copyOf(drawn);
    }

    private static Matrix drawMatrixWith(List<Complex> eigenvalues, RandomGenerator random) {
        int size = eigenvalues.size();
        Matrix triangular = Matrix.of(size, size, (i, j) -> {
            double imag = eigenvalues.get(i).imag();
            if (imag != 0 && j == (imag > 0 ? i + 1 : i - 1)) {
                return imag;
            }
            return j > i
                    ? COUPLING * random.nextGaussian() / size
                    : j == i ? eigenvalues.get(i).real() : 0;
        });
        RealMatrix rotation = new QRDecomposition(MatrixUtils.createRealMatrix(
                        gaussian(size, size, random).toArray()))
                .getQ();
        return Matrix.of(rotation.multiply(MatrixUtils.createRealMatrix(triangular.toArray()))
                .multiplyTransposed(rotation)
                .getData());
    }

    private static Matrix gaussian(int rows, int columns, RandomGenerator random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    private static void addProduct(Matrix matrix, double[] vector, double[] sum) {
        for (int j = 0; j < vector.length; j++) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += matrix.get(i, j) * vector[j];
            }
        }
    }

    /** Offers {@code random-linear} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, RandomLinear::new);
        }
    }
}
