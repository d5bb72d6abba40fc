package dev.koopman.control;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The optimal feedback over an endless horizon. The cost of a persistent mode that no input reaches may be infinite,
 * but it does not depend on the input: that block of P is left at zero, and the gain needs only the others.
 *
 * @param gain K, with a row for each input and a column for each feature
 * @param costToGo P, without that block
 * @param hessian the part of P that the inputs can change, which is positive semidefinite
 * @param residual the norm of the Riccati equation's defect over that of P, in the coordinates of the solve
 * @param persistent the number of such modes
 */
record LqrSolution(Matrix gain, Matrix costToGo, Matrix hessian, double residual, int persistent) {
    /** A larger residual is no solution. */
    private static final double MAX_RESIDUAL = 1e-6;

    /**
     * Minimises Σ γᵏ (|W z|² + |V u|²) under z′ = A z + B u.
     *
     * @throws NumericalException naming the eigenvalue, if the model cannot be stabilised
     */
    static LqrSolution of(Matrix a, Matrix b, Matrix stateRoot, Matrix inputRoot, double discount) {
        Matrix toInput = LinearAlgebra.standard().solve(inputRoot, Matrix.identity(b.columns()));
        Matrix perCost = b.times(toInput);
        double[] scale = balance(a, perCost, stateRoot);
        double[] inverse = Vectors.reciprocals(scale);
        double radius = 1 / Math.sqrt(discount);
        Matrix balanced = a.scaleRows(inverse).scaleColumns(scale);
        Reachability split = Reachability.of(balanced, perCost.scaleRows(inverse), radius);
        Matrix steered = split.steered();
        Matrix energy = energyCoordinates(steered.transpose().times(balanced).times(steered));
        Matrix from = steered.times(LinearAlgebra.standard().solve(energy, Matrix.identity(energy.rows())))
                .beside(split.persistent())
                .scaleRows(scale);
        Matrix to = energy.times(steered.transpose())
                .above(split.persistent().transpose())
                .scaleColumns(inverse);
        LqrSolution turned =
                ofSplit(to.times(a).times(from), to.times(perCost), stateRoot.times(from), steered.columns(), radius);
        return new LqrSolution(
                toInput.times(turned.gain).times(to),
                to.transpose().times(turned.costToGo).times(to),
                to.transpose().times(turned.hessian).times(to),
                turned.residual,
                turned.persistent);
    }

    /** Takes coordinates of which the first {@code steered} can be stabilised, and the rest move by themselves. */
    private static LqrSolution ofSplit(Matrix fullA, Matrix fullB, Matrix stateRoot, int steered, double radius) {
        // A discounted problem is the plain one of a model that shrinks by √γ at each step.
        Matrix a = fullA.times(1 / radius);
        Matrix b = fullB.times(1 / radius);
        int size = a.rows();
        if (steered == 0) {
            Matrix none = Matrix.zeros(size, size);
            return new LqrSolution(Matrix.zeros(b.columns(), size), none, none, 0, size);
        }
        Matrix q = stateRoot.transpose().times(stateRoot);
        Matrix a11 = a.rowRange(0, steered).columnRange(0, steered);
        Matrix a12 = a.rowRange(0, steered).columnRange(steered, size);
        Matrix a22 = a.rowRange(steered, size).columnRange(steered, size);
        Matrix b1 = b.rowRange(0, steered);
        Supplier<NumericalException> refusal = () -> Reachability.tooWeak(a11.times(radius), b1, radius);
        Matrix p11 = Riccati.solve(a11, b1, q.rowRange(0, steered).columnRange(0, steered))
                .orElseThrow(refusal);
        Matrix closed = a11.minus(b1.times(Riccati.gain(a11, b1, p11)));
        Matrix forcing = q.rowRange(0, steered)
                .columnRange(steered, size)
                .plus(closed.transpose().times(p11).times(a12));
        Matrix p12 = Riccati.series(forcing, closed, a22).orElseThrow(refusal);
        Matrix p = p11.beside(p12).above(p12.transpose().beside(Matrix.zeros(size - steered, size - steered)));
        double defect = Riccati.defect(a, b, q, p).rowRange(0, steered).norm();
        double residual = defect == 0 ? 0 : defect / (q.norm() > 0 ? p.norm() : Math.max(1, p.norm()));
        if (!(residual <= MAX_RESIDUAL)) {
            throw refusal.get();
        }
        Matrix hessian = Matrix.of(size, size, (i, j) -> i < steered && j < steered ? p11.get(i, j) : 0);
        return new LqrSolution(Riccati.gain(a, b, p), p, hessian, residual, size - steered);
    }

    /**
     * Returns S with |S z|² = Σ |Mᵏ z|² over 256 steps, where M is A scaled to decay. Nearly dependent features give an A
     * whose powers swell by many orders before they fall, which ruins any squaring. In the coordinates S z they do not.
     */
    private static Matrix energyCoordinates(Matrix a) {
        double largest = LinearAlgebra.standard().eigenvalues(a).stream()
                .mapToDouble(Complex::abs)
                .reduce(1, Math::max);
        Matrix power = a.times(0.99 / largest);
        Matrix root = Matrix.identity(a.rows());
        for (int doubling = 0; doubling < 8; doubling++) {
            root = Symmetric.compress(root.above(root.times(power)));
            power = power.times(power);
        }
        return root;
    }

    /** Returns the scale of each feature that balances A together with the paths from the inputs and to the cost. */
    private static double[] balance(Matrix a, Matrix b, Matrix stateRoot) {
        int size = a.rows();
        double[] factors = a.beside(Matrix.columnOf(b.transpose().columnNorms()))
                .above(Matrix.rowOf(stateRoot.columnNorms()).beside(Matrix.identity(1)))
                .balancingFactors();
        return Arrays.stream(factors, 0, size)
                .map(factor -> factor / factors[size])
                .toArray();
    }
}
