package dev.koopman.control;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Table;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Stepper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Finds the state nearest to a target that one step of the model leaves unchanged under some input, by Gauss–Newton steps
 * on a {@link RestEquation}. A nonlinear model has false rest points where it has seen no data, so the search starts from
 * several inputs within the training range, and prefers what it finds there.
 *
 * <p>Its unknown w is v with the inputs in units of their cost, so that among equally near rest points the shortest w is the
 * cheapest.
 */
final class RestPointSolver {
    /** Gauss–Newton converges within a few steps where it converges at all. The rest are for the damping. */
    private static final int MAX_STEPS = 60;

    /** Above the rounding error of a central difference, and of a converged step. */
    private static final double NEGLIGIBLE = 1e-9;

    /** The inputs to start from, in shares of the training range from its middle. */
    private static final double[] STARTS = {0, -0.25, 0.25, -0.45, 0.45};

    /** The first limit on a step of the inputs, in shares of their range. It doubles at each step that it shortens. */
    private static final double FIRST_REACH = 0.1;

    private final LinearAlgebra algebra = LinearAlgebra.standard();
    private final Plant plant;
    private final RestEquation equation;

    /** v = toShares · w. */
    private final Matrix toShares;

    /** The weighted distance from the target is |weighted · w + weightedOrigin|. */
    private final Matrix weighted;

    private final Matrix weightedOrigin;

    /** A weighted distance that is too small to prefer one rest point to another. */
    private final double unnoticed;

    /** A rest point, with how far it is from the target, its inputs from the training range, and its features from rest. */
    private record Candidate(Matrix v, double distance, double excess, double featureDrift) {}

    RestPointSolver(Plant plant, RestEquation equation, Cost cost, double[] target) {
        this.plant = plant;
        this.equation = equation;
        int states = equation.equations;
        int inputs = plant.inputs.size();
        Matrix perCost = algebra.solve(cost.inputRoot(plant.inputs), Matrix.identity(inputs))
                .scaleRows(Vectors.reciprocals(equation.inputUnit));
        double effect = jacobian(Matrix.zeros(equation.unknowns, 1))
                .columnRange(states, equation.unknowns)
                .times(perCost)
                .norm();
        toShares = Matrix.identity(states)
                .beside(Matrix.zeros(states, inputs))
                .above(Matrix.zeros(inputs, states)
                        .beside(perCost.times(1 / (effect > NEGLIGIBLE * perCost.norm() ? effect : perCost.norm()))));
        Matrix ofState = cost.weighStates(equation.toChannels, plant.states);
        weighted = ofState.beside(Matrix.zeros(ofState.rows(), inputs));
        double[] origin = new double[target.length];
        equation.channels(new double[equation.unknowns], origin);
        weightedOrigin = cost.weighStates(Matrix.columnOf(origin).minus(Matrix.columnOf(target)), plant.states);
        unnoticed = RestPoint.unnoticed(plant, cost, target);
    }

    /** Returns v at the rest point, or nothing if none was found. */
    Optional<double[]> solve() {
        List<Candidate> found = new ArrayList<>();
        for (double[] start : starts()) {
            Optional<Candidate> reached = descend(Matrix.columnOf(start));
            if (reached.filter(point -> point.distance <= unnoticed
                            && point.excess == 0
                            && point.featureDrift < RestPoint.NOTICEABLE)
                    .isPresent()) {
                return reached.map(point -> point.v.column(0));
            }
            reached.ifPresent(found::add);
        }
        double least = found.stream().mapToDouble(Candidate::distance).min().orElse(0);
        return found.stream()
                .filter(point -> point.distance <= least + unnoticed)
                .min(Comparator.<Candidate>comparingDouble(point -> Math.rint(point.excess / RestPoint.NOTICEABLE))
                        .thenComparingDouble(point -> Math.rint(point.featureDrift / RestPoint.NOTICEABLE)))
                .map(point -> point.v.column(0));
    }

    /** Returns the start under which the target drifts least, for a model that rests nowhere. */
    double[] stillest() {
        return starts().stream()
                .min(Comparator.comparingDouble(v -> drift(Matrix.columnOf(v)).norm()))
                .orElseThrow();
    }

    /** No input at all comes first where the data has it, since that is what R measures from. */
    private List<double[]> starts() {
        List<double[]> starts = new ArrayList<>();
        int states = equation.equations;
        if (plant.inputExcess(new double[plant.inputs.size()]) == 0) {
            double[] idle = new double[equation.unknowns];
            Arrays.setAll(
                    idle, j -> j < states ? 0 : -equation.inputOrigin[j - states] / equation.inputUnit[j - states]);
            starts.add(idle);
        }
        for (int k = 0; k < STARTS.length && plant.range.isPresent(); k++) {
            double[] start = new double[equation.unknowns];
            Arrays.fill(start, states, start.length, STARTS[k]);
            starts.add(start);
        }
        return starts;
    }

    private Optional<Candidate> descend(Matrix start) {
        int unknowns = equation.unknowns;
        // Rows of zeros make the factorisation give the whole null space.
        Matrix padding = Matrix.zeros(plant.inputs.size(), unknowns);
        Matrix weightedStart = weighted.times(start).plus(weightedOrigin);
        double reach = plant.range.isPresent() ? FIRST_REACH : Double.POSITIVE_INFINITY;
        Matrix w = Matrix.zeros(unknowns, 1);
        Matrix v = start;
        for (int step = 0; step < MAX_STEPS; step++) {
            Progress.checkInterrupt();
            Matrix jacobian = jacobian(v).times(toShares);
            if (!jacobian.isFinite()) {
                break;
            }
            Svd svd = algebra.svd(jacobian.above(padding));
            int rank = rank(svd, NEGLIGIBLE);
            Matrix free = svd.v().columnRange(rank, unknowns);
            Matrix next = w.minus(svd.truncate(rank).pseudoInverse().times(drift(v).above(padding.columnRange(0, 1))));
            next = next.minus(free.times(free.transpose().times(next)));
            Svd along = algebra.svd(weighted.times(free));
            next = next.minus(free.times(along.truncate(rank(along, NEGLIGIBLE * weighted.norm()))
                    .pseudoInverse()
                    .times(weighted.times(next).plus(weightedStart))));
            Matrix change = next.minus(w);
            double length = toShares.times(change)
                    .rowRange(equation.equations, unknowns)
                    .norm();
            w = length > reach ? w.plus(change.times(reach / length)) : next;
            reach *= length > reach ? 2 : 1;
            v = start.plus(toShares.times(w));
            if (change.norm() <= NEGLIGIBLE * (1 + w.norm())) {
                break;
            }
        }
        if (!(drift(v).norm() <= 100 * NEGLIGIBLE)) {
            return Optional.empty();
        }
        double[] input = new double[plant.inputs.size()];
        equation.place(v.column(0), new double[equation.space.computed], input);
        return Optional.of(new Candidate(
                v, weighted.times(w).plus(weightedStart).norm(), plant.inputExcess(input), featureDrift(v, input)));
    }

    /**
     * Returns the root mean square of the features' changes in one step, each in shares of its size in the data. Where the
     * rows of the window could not follow each other, the state may stand still by chance, but the other features do not.
     */
    private double featureDrift(Matrix v, double[] input) {
        Optional<Matrix> sizes = plant.table(Table.FEATURE_SIZES);
        if (sizes.isEmpty() || plant.hasHiddenState()) {
            return 0;
        }
        double[] state = new double[plant.states.size()];
        equation.channels(v.column(0), state);
        Stepper stepper = plant.model.withRollout(Rollout.LIFTED).stepper(plant.heldWindow(state, input));
        Matrix before = Matrix.columnOf(stepper.lifted());
        stepper.step(input);
        double[] shares = Arrays.stream(sizes.get().column(0))
                .map(size -> size > 0 ? 1 / size : 0)
                .toArray();
        return Matrix.columnOf(stepper.lifted()).minus(before).scaleRows(shares).norm() / Math.sqrt(shares.length);
    }

    private Matrix drift(Matrix v) {
        double[] drift = new double[equation.equations];
        equation.drift(v.column(0), drift);
        return Matrix.columnOf(drift);
    }

    private Matrix jacobian(Matrix v) {
        double[][] columns = new double[equation.unknowns][equation.equations];
        equation.differentiate(v.column(0), columns);
        return Matrix.of(columns).transpose();
    }

    private static int rank(Svd svd, double least) {
        return (int) Arrays.stream(svd.values()).filter(value -> value > least).count();
    }
}
