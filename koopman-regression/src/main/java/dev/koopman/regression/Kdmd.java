package dev.koopman.regression;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.regression.kernel.ExactKernelFit;
import dev.koopman.regression.kernel.KernelComponents;
import dev.koopman.regression.kernel.NystromFeatures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Kernel DMD (Williams, Rowley and Kevrekidis, 2015): extended DMD in the feature space of a kernel k, which is never
 * formed. With the kernel matrix k(X, X) ≈ Q Σ² Qᵀ truncated to a rank, the coordinates of any state are
 * a = Σ⁻¹ Qᵀ k(X, x), and a′ = A a + B u and the read-out are fitted by least squares. Kernels depend on units.
 *
 * <p>This exact form holds the pairs of rows and their kernel matrix in memory, and takes at most 10,000 of them. With
 * {@linkplain #withLandmarks landmarks} it is a {@link SummaryRegressor}, which streams.
 */
public sealed class Kdmd extends DeclaredRecipe implements Regressor {
    private static final Parameter<Arguments> KERNEL = Parameter.of(
            "kernel",
            Kernel.TYPE,
            Kernel.gaussian().arguments,
            "the kernel; a lengthScale that is left out comes from the data, or is 1 for polynomial");
    private static final Parameter<Double> LENGTH_SCALE = Parameter.optional(
            "lengthScale",
            ValueType.positive(),
            "replaces the kernel's own length scale, so that a search can vary it");
    private static final Parameter<Integer> RANK = Parameter.optional(
                    "rank",
                    ValueType.integerFrom(1),
                    "the kernel's principal components to keep; all above rounding, if left out")
            .withCandidates(List.of(10, 20, 50));
    private static final Parameter<Integer> LANDMARKS = Parameter.optional(
                    "landmarks",
                    ValueType.integerBetween(1, ExactKernelFit.MAX_PAIRS),
                    "the sampled rows of a Nyström approximation, which streams; exact, if left out")
            .withCandidates(List.of(100, 300));
    private static final Declaration DECLARATION = Declaration.of(
                    "kdmd", "DMD in the feature space of a kernel", KERNEL, RANK, LANDMARKS, Options.SEED, LENGTH_SCALE)
            .supporting(Capability.INPUTS, Capability.PAIRS, Capability.WEIGHTS);

    private final Kernel kernel;

    private Kdmd(Arguments arguments, Kernel kernel) {
        super(arguments);
        this.kernel = arguments.find(LENGTH_SCALE).map(kernel::withLengthScale).orElse(kernel);
    }

    /** Returns {@code kdmd}: the Gaussian kernel, whose length scale is the typical distance between two rows. */
    public static Kdmd create() {
        return parsed(DECLARATION.defaults());
    }

    /** Returns {@code kdmd(kernel=…)}. */
    public static Kdmd ofKernel(Kernel kernel) {
        return create().withKernel(kernel);
    }

    private static Kdmd parsed(Arguments arguments) {
        return of(arguments, new Kernel(arguments.get(KERNEL)));
    }

    private static Kdmd of(Arguments arguments, Kernel kernel) {
        return arguments.find(LANDMARKS).isPresent() ? new Streaming(arguments, kernel) : new Kdmd(arguments, kernel);
    }

    /** Returns this regressor with another kernel. */
    public Kdmd withKernel(Kernel other) {
        return of(arguments().with(KERNEL, other.arguments), other);
    }

    /** Returns this regressor with a length scale that replaces its kernel's own. The kernel must have one. */
    public Kdmd withLengthScale(double lengthScale) {
        return of(arguments().with(LENGTH_SCALE, lengthScale), kernel);
    }

    /** Returns this regressor keeping this many of the kernel's principal components. */
    public Kdmd withRank(int rank) {
        return of(arguments().with(RANK, rank), kernel);
    }

    /**
     * Returns this regressor with the kernel approximated through this many sampled rows (Williams and Seeger, 2001),
     * or all rows if there are fewer. Its time is then linear in the rows, and it works in an accumulator.
     */
    public Kdmd withLandmarks(int landmarks) {
        return of(arguments().with(LANDMARKS, landmarks), kernel);
    }

    /** Returns this regressor with other random landmarks. */
    public Kdmd withSeed(int seed) {
        return of(arguments().with(Options.SEED, seed), kernel);
    }

    @Override
    public Estimate fit(LiftedData data) {
        return ExactKernelFit.fit(data, kernel.function, arguments().find(RANK));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Kdmd that && super.equals(that) && kernel.equals(that.kernel);
    }

    @Override
    public int hashCode() {
        return spec().hashCode();
    }

    /** The Nyström form: the kernel's features join the observables, and the rest is least squares. */
    private static final class Streaming extends Kdmd implements SummaryRegressor {
        Streaming(Arguments arguments, Kernel kernel) {
            super(arguments, kernel);
        }

        @Override
        public Observables prepare(Observables chosen) {
            return chosen.then(new NystromFeatures(
                    super.kernel.arguments.spec(),
                    super.kernel.function,
                    arguments().get(LANDMARKS),
                    arguments().get(Options.SEED)));
        }

        @Override
        public Estimate fit(LiftedData data) {
            return SummaryRegressor.super.fit(data);
        }

        @Override
        public Estimate solve(PairSummary summary, FitContext context) {
            return KernelComponents.fit(summary, context, arguments().find(RANK));
        }
    }

    /** Offers {@code kdmd} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Kdmd::parsed);
        }
    }
}
