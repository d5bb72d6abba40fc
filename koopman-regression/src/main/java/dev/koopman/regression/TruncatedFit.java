package dev.koopman.regression;

import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Arguments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * DMD in a leading singular subspace (Tu et al., 2014) and, with inputs, DMDc (Proctor, Brunton and Kutz, 2016). Here
 * snapshots are columns, as in those papers. No features × features matrix is formed.
 */
final class TruncatedFit {
    private final Arguments arguments;
    private final Lifting lifting;
    private final LinearAlgebra algebra;
    private final List<Warning> warnings = new ArrayList<>();

    /** Makes one fit's solver. A setting that the regressor does not declare has its default. */
    TruncatedFit(Arguments arguments, FitContext context) {
        this.arguments = arguments;
        lifting = context.lifting();
        algebra = context.execution().linearAlgebra();
    }

    /** Returns whether the settings ask for more than plain least squares. */
    static boolean isWanted(Arguments arguments) {
        return Truncation.of(arguments).isGiven()
                || arguments.find(Dmdc.OUTPUT_RANK).isPresent()
                || arguments.find(Dmd.TLS_RANK).isPresent()
                || arguments.get(Dmd.MODES) == Dmd.Modes.PROJECTED;
    }

    Estimate solve(Snapshots given) {
        Snapshots data = arguments.find(Dmd.TLS_RANK).isPresent() ? denoised(given) : given;
        return solve(data, (u, carried) -> {
            if (data.inputs().columns() > 0) {
                return controlled(u, carried, data);
            }
            Matrix a = algebra.multiplyAdjoint(u, carried);
            Matrix vectors = arguments.get(Dmd.MODES) == Dmd.Modes.EXACT ? exactReadout(u, carried, a, algebra) : u;
            return new Basis(u.adjoint(), vectors).estimate(Dynamics.discrete(a), lifting);
        });
    }

    /** Fits A alone, and projects the known B on the same subspace. */
    Estimate solve(Snapshots data, Matrix b) {
        return solve(
                data.less(b, algebra),
                (u, carried) -> Basis.orthonormal(u)
                        .estimate(
                                Dynamics.discrete(algebra.multiplyAdjoint(u, carried), algebra.multiplyAdjoint(u, b)),
                                lifting));
    }

    /** With [X; U] ≈ U Σ Vᴴ, the operator is [A B] = carried · Uᴴ, where carried = X′ V Σ⁻¹. */
    private Estimate solve(Snapshots data, BiFunction<Matrix, Matrix, Estimate> fromUAndCarried) {
        Matrix predictors = data.current().beside(data.inputs());
        Svd whole = arguments.get(Dmd.SVD) == Dmd.SvdMethod.RANDOMIZED
                ? RandomizedSvd.ofTranspose(
                        predictors, arguments.get(Truncation.RANK).count(), arguments.get(Options.SEED), algebra)
                : algebra.svd(predictors.transpose());
        Svd kept = Truncation.of(arguments).apply(whole, data.pairs(), warnings);
        double[] inverse = inverses(kept.values(), arguments.get(Options.RIDGE));
        Matrix carried = algebra.multiply(kept.v().scaleColumns(inverse).transpose(), data.next())
                .transpose();
        return fromUAndCarried.apply(kept.u(), carried).withWarnings(warnings).withDiagnostic(Truncation.table(whole));
    }

    /** Returns the diagonal of Σ⁻¹, damped by a ridge. */
    static double[] inverses(double[] singularValues, double ridge) {
        return Arrays.stream(singularValues)
                .map(sigma -> 1 / (sigma + ridge / sigma))
                .toArray();
    }

    /** Projects X and X′ on the leading right singular vectors of [X; X′] (Hemati et al., 2017). */
    private Snapshots denoised(Snapshots data) {
        Svd joint = algebra.svd(data.current().beside(data.next()).transpose());
        Matrix mixing = Truncation.of(arguments, Dmd.TLS_RANK)
                .apply(joint, data.pairs(), warnings)
                .v()
                .transpose();
        return new Snapshots(
                algebra.multiply(mixing, data.current()),
                algebra.multiply(mixing, data.inputs()),
                algebra.multiply(mixing, data.next()),
                data.pairs());
    }

    /** The state is read back through X′ V Σ⁻¹ Ã⁻¹, which makes the model's modes the exact ones. */
    static Matrix exactReadout(Matrix u, Matrix carried, Matrix a, LinearAlgebra algebra) {
        Matrix outside = carried.minus(algebra.multiply(u, a));
        Svd operator = algebra.svd(a);
        return u.plus(algebra.multiply(
                outside, operator.truncate(Truncation.numericalRank(operator)).pseudoInverse()));
    }

    private Estimate controlled(Matrix u, Matrix carried, Snapshots data) {
        Matrix basis = Truncation.of(arguments, Dmdc.OUTPUT_RANK)
                .apply(algebra.svd(data.next().transpose()), data.pairs(), warnings)
                .u();
        int features = basis.rows();
        Matrix reduced = algebra.multiplyAdjoint(basis, carried);
        Matrix a = algebra.multiply(reduced, algebra.multiplyAdjoint(u.rowRange(0, features), basis));
        Matrix b = algebra.multiply(reduced, u.rowRange(features, u.rows()).adjoint());
        return Basis.orthonormal(basis).estimate(Dynamics.discrete(a, b), lifting);
    }
}
