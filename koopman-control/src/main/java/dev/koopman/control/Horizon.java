package dev.koopman.control;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Qr;
import dev.koopman.api.model.Dynamics;
import java.util.Optional;

/**
 * The parts of an MPC problem that do not depend on B, and so stay the same for a bilinear model too. Immutable.
 *
 * <p>Each step has {@link #width} constraint rows: its inputs, the changes of those with bounded rates, and the bounded
 * channels of the state that follows it.
 */
final class Horizon {
    /** The matrices of a problem of this many rows take about 1 GiB. */
    private static final int MAX_ROWS = 5_000;

    final Plant plant;
    final RestPoint rest;
    final Constraints limits;
    final int steps;
    final Dynamics law;
    final int[] rated;
    final int[] bounded;
    final int width;
    final Matrix inputWeight;
    final double discount;
    final Optional<LqrSolution> terminal;

    /** The steps whose state is weighed by Q. A terminal cost takes the last one's place. */
    final int weighedSteps;

    /** The outputs y = S (z − z*) have |y − T (r − x*)|² = |x − r|² in the norm of Q, up to a constant. Its rows are few. */
    final Matrix toOutputs;

    /** The matrices S Aᵏ, one above the other, for k from 0 to the number of steps. */
    final Matrix outputs;

    /** The same for the rows of C that are bounded. */
    final Matrix boundedStates;

    /** A to the power of the number of steps; only a terminal cost needs it. */
    final Matrix wholeStep;

    Horizon(Plant plant, Cost cost, RestPoint rest, Constraints limits, int steps, boolean riccati) {
        this.plant = plant;
        this.rest = rest;
        this.limits = limits;
        this.steps = steps;
        discount = cost.discount();
        rated = limits.rates().bounded();
        bounded = limits.states().bounded();
        width = plant.inputs.size() + rated.length + bounded.length;
        if ((long) steps * width > MAX_ROWS) {
            throw new SpecException("a horizon of " + Wording.count(steps, "step") + " has "
                    + Wording.count((long) steps * width, "value") + " to plan or to bound, and the limit is "
                    + MAX_ROWS + ": shorten it, or fit the model at a longer time step");
        }
        law = plant.around(rest.input);
        Matrix c = plant.readout.matrix();
        Qr weighted = LinearAlgebra.standard().qr(cost.weighStates(c, plant.states));
        toOutputs = cost.weighStatesAdjoint(weighted.q(), plant.states).transpose();
        Matrix inputRoot = cost.inputRoot(plant.inputs);
        inputWeight = inputRoot.transpose().times(inputRoot);
        terminal = riccati
                ? Optional.of(
                        LqrSolution.of(law.a(), Plant.inputMatrix(law, rest.lifted), weighted.r(), inputRoot, discount))
                : Optional.empty();
        weighedSteps = riccati ? steps - 1 : steps;
        outputs = powers(weighted.r(), law.a(), steps + 1);
        boundedStates = powers(c.selectRows(bounded), law.a(), steps + 1);
        wholeStep = riccati ? power(law.a(), steps) : Matrix.zeros(0, 0);
    }

    /** Returns [M; M A; M A²; …] with this many blocks. */
    static Matrix powers(Matrix first, Matrix a, int count) {
        Matrix[] blocks = new Matrix[count];
        for (int k = 0; k < count; k++) {
            Progress.checkInterrupt();
            blocks[k] = k == 0 ? first : blocks[k - 1].times(a);
        }
        int rows = first.rows();
        return Matrix.of(count * rows, first.columns(), (i, j) -> blocks[i / rows].get(i % rows, j));
    }

    private static Matrix power(Matrix a, int exponent) {
        if (exponent == 1) {
            return a;
        }
        Matrix half = power(a, exponent / 2);
        return exponent % 2 == 0 ? half.times(half) : half.times(half).times(a);
    }
}
