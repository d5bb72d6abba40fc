package dev.koopman.regression;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.model.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * DMD in a leading singular subspace (Tu et al., 2014) and, with inputs, DMDc (Proctor, Brunton and Kutz, 2016). Here
 * snapshots are columns, as in those papers. No features × features matrix is formed.
 *
 * @param rank the singular values to keep of X, or of the stacked [X; U]
 * @param outputRank with inputs, those to keep of X′
 */
record TruncatedFit(FitContext context, double ridge, Optional<Integer> rank, Optional<Integer> outputRank) {
    Estimate solve(Snapshots data) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        List<Warning> warnings = new ArrayList<>();
        Svd whole = algebra.svd(data.current().beside(data.inputs()).transpose());
        Svd kept = truncate(whole, rank, "rank", warnings);
        double[] inverse = Arrays.stream(kept.values())
                .map(sigma -> 1 / (sigma + ridge / sigma))
                .toArray();
        // [A B] = carried · Uᴴ, where carried = X′ V Σ⁻¹.
        Matrix next = data.next().transpose();
        Matrix carried = algebra.multiply(next, kept.v().scaleColumns(inverse));
        Estimate estimate = data.inputs().columns() == 0
                ? autonomous(kept.u(), carried)
                : controlled(
                        kept.u(),
                        carried,
                        truncate(algebra.svd(next), outputRank, "outputRank", warnings)
                                .u());
        return estimate.withWarnings(warnings).withDiagnostic(Table.of("singular-values", "value", whole.values()));
    }

    /** The state is read back through X′ V Σ⁻¹ Ã⁻¹, which makes the model's modes the exact ones. */
    private Estimate autonomous(Matrix u, Matrix carried) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        Matrix a = algebra.multiplyAdjoint(u, carried);
        Matrix outside = carried.minus(algebra.multiply(u, a));
        Svd operator = algebra.svd(a);
        Matrix basis = u.plus(algebra.multiply(
                outside, operator.truncate(numericalRank(operator)).pseudoInverse()));
        return Estimate.of(Dynamics.discrete(a)).withSubspace(context.lifting(), u.adjoint(), basis);
    }

    private Estimate controlled(Matrix u, Matrix carried, Matrix basis) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        int features = basis.rows();
        Matrix reduced = algebra.multiplyAdjoint(basis, carried);
        Matrix a = algebra.multiply(reduced, algebra.multiplyAdjoint(u.rowRange(0, features), basis));
        Matrix b = algebra.multiply(reduced, u.rowRange(features, u.rows()).adjoint());
        return Estimate.of(Dynamics.discrete(a, b)).withSubspace(context.lifting(), basis.adjoint(), basis);
    }

    private static Svd truncate(Svd svd, Optional<Integer> wanted, String parameter, List<Warning> warnings) {
        int available = numericalRank(svd);
        if (available == 0) {
            throw new DataException("the lifted data is all zero, so it has no subspace to fit in");
        }
        if (wanted.orElse(0) > available) {
            warnings.add(new Warning(
                    "rank-lowered",
                    parameter + "=" + wanted.orElseThrow() + " is above the data's rank, and was lowered to "
                            + available));
        }
        return svd.truncate(Math.min(available, wanted.orElse(available)));
    }

    private static int numericalRank(Svd svd) {
        return svd.rank(Math.max(64, svd.values().length) * Math.ulp(1.0));
    }
}
