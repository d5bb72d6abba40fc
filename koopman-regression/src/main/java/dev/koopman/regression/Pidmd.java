package dev.koopman.regression;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.regression.leastsquares.Rank;
import dev.koopman.regression.leastsquares.Snapshots;
import dev.koopman.regression.leastsquares.Truncation;
import dev.koopman.regression.structured.Procrustes;
import dev.koopman.regression.structured.StructuredFit;
import java.util.List;

/**
 * Physics-informed DMD (Baddoo, Herrmann, McKeon, Kutz and Brunton, 2023): A minimises Σ w |z′ − A z − B u|² among the
 * matrices of one {@link Structure}. B and the coefficients of a constant observable are free.
 */
public final class Pidmd extends DeclaredRecipe implements SummaryRegressor {
    private static final Parameter<Structure> STRUCTURE = Parameter.required(
                    "structure", ValueType.choice(Structure.class), "the kind of matrix that the operator must be")
            .withCandidates(List.of(Structure.values()));
    private static final Parameter<Integer> BANDWIDTH = Parameter.of(
            "bandwidth", ValueType.integerFrom(0), 1, "for banded, the diagonals on each side of the main one");
    private static final Parameter<Boolean> LOWER =
            Parameter.of("lower", ValueType.bool(), false, "for triangular, the lower triangle in place of the upper");
    private static final Parameter<Rank> RANK = Parameter.optional(
            "rank",
            Rank.TYPE,
            "for unitary, symmetric and skew-symmetric, the singular values to keep; all, if left out");
    private static final Declaration DECLARATION = Declaration.of(
                    "pidmd",
                    "least squares among operators with a structure that the physics demands",
                    STRUCTURE,
                    BANDWIDTH,
                    LOWER,
                    RANK,
                    Options.RIDGE,
                    Options.OFFSET,
                    Options.START)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    /** A kind of operator, and the physics that it stands for. */
    public enum Structure {
        /** Aᴴ A = I: energy is conserved. */
        UNITARY,
        /** Aᴴ = A: the eigenvalues are real. */
        SYMMETRIC,
        /** Aᴴ = −A: the eigenvalues are imaginary. */
        SKEW_SYMMETRIC,
        /** Each row is the one before, shifted: the law is the same everywhere on a periodic grid. */
        CIRCULANT,
        /** Zero away from the diagonal: only neighbours interact. */
        BANDED,
        /** Zero on one side of the diagonal: influence runs one way. */
        TRIANGULAR;

        private boolean survivesRotation() {
            return this == UNITARY || this == SYMMETRIC || this == SKEW_SYMMETRIC;
        }
    }

    private Pidmd(Arguments arguments) {
        super(arguments);
        Structure structure = arguments.get(STRUCTURE);
        requireFitting(BANDWIDTH, structure == Structure.BANDED);
        requireFitting(LOWER, structure == Structure.TRIANGULAR);
        requireFitting(RANK, structure.survivesRotation());
    }

    /** Returns {@code pidmd(structure=…)}. */
    public static Pidmd ofStructure(Structure structure) {
        return new Pidmd(DECLARATION.defaults().with(STRUCTURE, structure));
    }

    /** Returns this regressor with another structure, to which its other settings must apply. */
    public Pidmd withStructure(Structure structure) {
        return new Pidmd(arguments().with(STRUCTURE, structure));
    }

    /** Returns this banded regressor with this many diagonals on each side of the main one. */
    public Pidmd withBandwidth(int diagonals) {
        return new Pidmd(arguments().with(BANDWIDTH, diagonals));
    }

    /** Returns this triangular regressor with the lower triangle, or the upper. */
    public Pidmd withLower(boolean lower) {
        return new Pidmd(arguments().with(LOWER, lower));
    }

    /** Returns this unitary, symmetric or skew-symmetric regressor keeping this many singular values. */
    public Pidmd withRank(int rank) {
        return new Pidmd(arguments().with(RANK, Rank.of(rank)));
    }

    /** Returns this unitary, symmetric or skew-symmetric regressor keeping the singular values above the noise. */
    public Pidmd withOptimalRank() {
        return new Pidmd(arguments().with(RANK, Rank.OPTIMAL));
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Pidmd withRidge(double ridge) {
        return new Pidmd(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Pidmd withOffset(boolean offset) {
        return new Pidmd(arguments().with(Options.OFFSET, offset));
    }

    /** Returns this regressor with a model that fits its state to this many last rows, and so needs them to start. */
    public Pidmd withStart(int rows) {
        return new Pidmd(arguments().with(Options.START, rows));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Options.withOffset(chosen, arguments());
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        Snapshots data = Snapshots.of(summary);
        Truncation truncation = Options.truncation(arguments(), RANK);
        StructuredFit fit = new StructuredFit(context, arguments().get(Options.RIDGE), this::constrained);
        Estimate estimate = truncation.isGiven()
                        || (data.isWide() && arguments().get(STRUCTURE).survivesRotation())
                ? fit.solveInSubspace(data, truncation)
                : fit.solve(data);
        return Options.withStart(estimate, arguments(), summary, context);
    }

    private Matrix constrained(Procrustes problem) {
        int bandwidth = arguments().get(BANDWIDTH);
        return switch (arguments().get(STRUCTURE)) {
            case UNITARY -> problem.unitary();
            case SYMMETRIC -> problem.selfAdjoint(1);
            case SKEW_SYMMETRIC -> problem.selfAdjoint(-1);
            case CIRCULANT -> problem.circulant();
            case BANDED -> problem.banded(bandwidth, bandwidth);
            case TRIANGULAR -> arguments().get(LOWER) ? problem.fromEarlier() : problem.fromLater();
        };
    }

    /** Refuses a setting that the structure would ignore. */
    private void requireFitting(Parameter<?> parameter, boolean fits) {
        if (!fits && !arguments().find(parameter).equals(parameter.defaultValue())) {
            throw new SpecException(
                    spec() + ": " + parameter.name() + " does not apply to this structure (" + parameter.help() + ")");
        }
    }

    /** Offers {@code pidmd} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Pidmd::new);
        }
    }
}
