package dev.koopman.api.model;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The law z′ = A z + B u + Σ uᵢ Nᵢ z, where z′ is the next value in discrete time and the derivative in continuous
 * time. Immutable.
 */
public final class Dynamics {
    /** Null only for an autoregression whose A has not been asked for. */
    private volatile @Nullable Matrix a;

    private final Optional<Autoregression> autoregression;
    private final Matrix b;
    private final List<Matrix> bilinear;
    private final boolean continuous;
    private final Hold hold;
    private final Optional<Lifting> nonlinearPart;

    private Dynamics(Matrix a, Matrix b, List<Matrix> bilinear, boolean continuous) {
        this(a, b, bilinear, continuous, Hold.CONSTANT, Optional.empty());
    }

    private Dynamics(
            Matrix a, Matrix b, List<Matrix> bilinear, boolean continuous, Hold hold, Optional<Lifting> nonlinearPart) {
        if (a.rows() == 0 || a.rows() != a.columns() || b.rows() != a.rows()) {
            throw new DataException(
                    "A is " + a.shape() + " and B is " + b.shape() + ": A must be square, and B have as many rows");
        }
        if (!bilinear.isEmpty()
                && (bilinear.size() != b.columns()
                        || bilinear.stream().anyMatch(n -> !n.shape().equals(a.shape())))) {
            throw new DataException("there must be a " + a.shape() + " bilinear matrix for each of the "
                    + Wording.count(b.columns(), "input"));
        }
        this.a = a;
        this.b = b;
        this.bilinear = List.copyOf(bilinear);
        this.continuous = continuous;
        this.hold = hold;
        this.nonlinearPart = nonlinearPart;
        autoregression = Optional.empty();
    }

    private Dynamics(Autoregression law) {
        autoregression = Optional.of(law);
        b = law.b();
        bilinear = List.of();
        continuous = false;
        hold = Hold.CONSTANT;
        nonlinearPart = Optional.empty();
    }

    /** Returns the discrete dynamics of a law on delays. They hold A as a matrix only once {@link #a()} is asked for. */
    public static Dynamics of(Autoregression law) {
        return new Dynamics(law);
    }

    /** Returns z(k + 1) = A z(k). */
    public static Dynamics discrete(Matrix a) {
        return discrete(a, Matrix.zeros(a.rows(), 0));
    }

    /** Returns z(k + 1) = A z(k) + B u(k). */
    public static Dynamics discrete(Matrix a, Matrix b) {
        return new Dynamics(a, b, List.of(), false);
    }

    /** Returns dz/dt = A z. */
    public static Dynamics continuous(Matrix a) {
        return continuous(a, Matrix.zeros(a.rows(), 0));
    }

    /** Returns dz/dt = A z + B u. */
    public static Dynamics continuous(Matrix a, Matrix b) {
        return new Dynamics(a, b, List.of(), true);
    }

    /** Returns these dynamics with a matrix Nᵢ for each input. */
    public Dynamics withBilinear(List<Matrix> matrices) {
        return new Dynamics(a(), b, matrices, continuous, hold, nonlinearPart);
    }

    /**
     * Returns these continuous dynamics with another course of the input between rows.
     *
     * @throws SpecException if a linear hold is asked of discrete dynamics
     */
    public Dynamics withHold(Hold course) {
        if (course == Hold.LINEAR && !continuous) {
            throw new SpecException("discrete dynamics know nothing of the input between rows, so they take no hold");
        }
        return new Dynamics(a(), b, bilinear, continuous, b.columns() == 0 ? Hold.CONSTANT : course, nonlinearPart);
    }

    /**
     * Returns z(k + 1) = A z(k) + B u(k) + g(z(k), u(k)). The spectrum and linear control see only A and B, so g should
     * have no slope at a typical state.
     *
     * @param g takes z and then u as its state, without inputs or history, and gives as many features as z has
     * @throws SpecException if these dynamics are not real and discrete, or g has another shape
     */
    public Dynamics withNonlinearPart(Lifting g) {
        if (continuous || isComplex() || g.channels().complex()) {
            throw new SpecException("only real, discrete dynamics can have a nonlinear part");
        }
        if (g.channels().stateWidth() != size() + b.columns()
                || !g.channels().inputs().isEmpty()
                || g.size() != size()
                || g.history() > 0) {
            throw new SpecException("the nonlinear part must take a state of " + (size() + b.columns())
                    + " values alone, and give " + size());
        }
        return new Dynamics(a(), b, bilinear, continuous, hold, Optional.of(g));
    }

    /** Returns g of z′ = A z + B u + g(z, u), if there is one. Its evaluator takes z and then u as one vector. */
    public Optional<Lifting> nonlinearPart() {
        return nonlinearPart;
    }

    /** Returns what the input does between rows. */
    public Hold hold() {
        return hold;
    }

    /** Returns A. */
    public Matrix a() {
        Matrix dense = a;
        if (dense == null) {
            dense = autoregression.orElseThrow().a();
            a = dense;
        }
        return dense;
    }

    /** Returns the law on delays that these dynamics were made {@linkplain #of(Autoregression) of}, if they were. */
    public Optional<Autoregression> autoregression() {
        return autoregression;
    }

    /** Returns B, which has no columns if there is no input. */
    public Matrix b() {
        return b;
    }

    /** Returns the matrices Nᵢ: none, for dynamics that are linear in the input. */
    public List<Matrix> bilinear() {
        return bilinear;
    }

    /** Returns [A, B, N₁, N₂, …]. */
    public Matrix stacked() {
        return bilinear.stream().reduce(a().beside(b), Matrix::beside);
    }

    /** Returns whether z′ is a derivative. */
    public boolean isContinuous() {
        return continuous;
    }

    /** Returns the length of z. */
    public int size() {
        return b.rows();
    }

    /** Returns whether no entry is infinite or NaN. */
    public boolean isFinite() {
        return autoregression.map(Autoregression::isFinite).orElseGet(() -> a().isFinite())
                && b.isFinite()
                && bilinear.stream().allMatch(Matrix::isFinite);
    }

    /**
     * Returns the discrete dynamics that are exact for the input's {@linkplain #hold() course} over each step. With a
     * linear hold, their state is z and then the input at the start of a step, and their input is that at its end.
     *
     * @throws SpecException if these are discrete already, or bilinear: those have no exact discrete form of this kind
     */
    public Dynamics toDiscrete(double timeStep) {
        requireConvertible(true, timeStep);
        if (hold == Hold.LINEAR) {
            return withRampedInput(timeStep);
        }
        Matrix flow = LinearAlgebra.standard()
                .exp(a().beside(b).times(timeStep).above(Matrix.zeros(b.columns(), size() + b.columns())));
        return split(flow, false);
    }

    /**
     * Returns the continuous dynamics whose discrete form at this step these are, by the principal logarithm.
     *
     * @throws NumericalException naming the eigenvalue, if one is zero or negative
     * @throws SpecException if these are continuous already, or bilinear
     */
    public Dynamics toContinuous(double timeStep) {
        requireConvertible(false, timeStep);
        Matrix held = Matrix.zeros(b.columns(), size()).beside(Matrix.identity(b.columns()));
        return split(LinearAlgebra.standard().log(a().beside(b).above(held)).times(1 / timeStep), true);
    }

    @Override
    public String toString() {
        return (continuous ? "continuous" : "discrete") + (bilinear.isEmpty() ? "" : ", bilinear") + ", A " + size()
                + " × " + size() + ", B " + b.shape();
    }

    boolean isComplex() {
        return autoregression.isEmpty()
                && (a().isComplex() || b.isComplex() || bilinear.stream().anyMatch(Matrix::isComplex));
    }

    /** The input joins the state, and moves at the held rate (u(k + 1) − u(k)) / timeStep. */
    private Dynamics withRampedInput(double timeStep) {
        int inputs = b.columns();
        Dynamics byChange = continuous(
                        a().beside(b).above(Matrix.zeros(inputs, size() + inputs)),
                        Matrix.zeros(size(), inputs)
                                .above(Matrix.identity(inputs).times(1 / timeStep)))
                .toDiscrete(timeStep);
        return discrete(byChange.a().minus(Matrix.zeros(size() + inputs, size()).beside(byChange.b)), byChange.b);
    }

    private Dynamics split(Matrix augmented, boolean isContinuous) {
        Matrix top = augmented.rowRange(0, size());
        return new Dynamics(
                top.columnRange(0, size()), top.columnRange(size(), top.columns()), List.of(), isContinuous);
    }

    private void requireConvertible(boolean mustBeContinuous, double timeStep) {
        if (continuous != mustBeContinuous) {
            throw new SpecException("the dynamics are " + (continuous ? "continuous" : "discrete") + " already");
        }
        if (nonlinearPart.isPresent()) {
            throw new SpecException("dynamics with a nonlinear part have no exact continuous form");
        }
        if (!bilinear.isEmpty()) {
            throw new SpecException("bilinear dynamics have no exact bilinear form in the other kind of time");
        }
        if (!(timeStep > 0 && Double.isFinite(timeStep))) {
            throw new SpecException("the time step must be a number above 0, not " + Wording.number(timeStep));
        }
    }
}
