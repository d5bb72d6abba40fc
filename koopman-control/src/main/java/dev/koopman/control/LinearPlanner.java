package dev.koopman.control;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Plans on a model that is linear in its features: products with the matrices of a {@link CondensedProblem}, and then the
 * bounds. It allocates nothing unless the model is bilinear.
 */
final class LinearPlanner implements Planner {
    private final Horizon horizon;
    private final DisturbanceObserver observer;
    private final Target target;
    private final PlanBounds bounds;

    /** z − z*. */
    private final double[] deviation;

    private final double[] gradient;
    private final double[] freeStates;
    private final double[] wanted;
    private final double[] wantedFeatures;
    private LinearPrediction prediction;
    private CondensedProblem problem;

    LinearPlanner(Horizon horizon, DisturbanceObserver observer, Target target, PlanBounds bounds) {
        this.horizon = horizon;
        this.observer = observer;
        this.target = target;
        this.bounds = bounds;
        prediction = new LinearPrediction(horizon, target);
        problem = new CondensedProblem(horizon, prediction, Plant.inputMatrix(prediction.law, target.lifted));
        deviation = new double[target.lifted.length];
        gradient = new double[horizon.unknowns];
        freeStates = new double[horizon.steps * horizon.bounded.length];
        wanted = new double[target.state.length];
        wantedFeatures = new double[deviation.length];
    }

    @Override
    public void plan(double[][] reference, double[] planned) {
        if (horizon.plant.isBilinear()) {
            if (!Arrays.equals(prediction.input, target.input)) {
                prediction = new LinearPrediction(horizon, target);
            }
            problem = new CondensedProblem(horizon, prediction, Plant.inputMatrix(prediction.law, observer.lifted()));
        }
        Vectors.copy(observer.lifted(), deviation);
        Vectors.addMultiple(-1, target.lifted, deviation);
        Arrays.fill(gradient, 0);
        Vectors.addProduct(1, problem.gradientByFeatures, deviation, gradient);
        if (reference.length > 0) {
            follow(reference);
        }
        Arrays.fill(planned, 0);
        Vectors.addProduct(-1, problem.inverse, gradient, planned);
        evaluateRows(planned);
        bounds.solve(problem.gram, problem.responses, target, planned);
    }

    @Override
    public Supplier<Matrix> prediction(double[] planned) {
        Matrix a = prediction.law.a();
        Matrix b = problem.b;
        Matrix start = Matrix.columnOf(deviation);
        Matrix restState = Matrix.columnOf(target.state);
        Matrix inputs = Matrix.of(
                horizon.inputs, horizon.steps, (i, step) -> planned[step * horizon.inputs + i] - target.input[i]);
        return () -> {
            Matrix z = start;
            double[][] states = new double[horizon.steps][];
            for (int step = 0; step < states.length; step++) {
                z = a.times(z).plus(b.times(inputs.columnRange(step, step + 1)));
                states[step] = horizon.plant.readout.times(z).plus(restState).column(0);
            }
            return Matrix.of(states);
        };
    }

    /** Adds a reference's part of the gradient. */
    private void follow(double[][] reference) {
        double[][] toOutputs = prediction.toOutputs;
        int last = Math.min(reference.length, horizon.steps) - 1;
        for (int step = 0; step < horizon.weighedSteps; step++) {
            Vectors.copy(reference[Math.min(step, last)], wanted);
            Vectors.addMultiple(-1, target.state, wanted);
            for (int k = 0; k < toOutputs.length; k++) {
                Vectors.addMultiple(
                        Vectors.dot(toOutputs[k], wanted, wanted.length),
                        problem.gradientByReference[step * toOutputs.length + k],
                        gradient);
            }
        }
        if (horizon.riccati) {
            target.lift(target.state, wantedFeatures);
            Vectors.addProduct(-1, problem.gradientByTarget, wantedFeatures, gradient);
            target.lift(reference[last], wantedFeatures);
            Vectors.addProduct(1, problem.gradientByTarget, wantedFeatures, gradient);
        }
    }

    /** Gives the solver the constraint rows' values under the unconstrained plan. */
    private void evaluateRows(double[] planned) {
        int bounded = horizon.bounded.length;
        double[] rows = bounds.solver.unconstrained;
        Arrays.fill(freeStates, 0);
        Vectors.addProduct(1, problem.statesByFeatures, deviation, freeStates);
        Arrays.fill(rows, 0);
        for (int step = 0; step < horizon.steps; step++) {
            System.arraycopy(freeStates, step * bounded, rows, horizon.stateRow(step, 0), bounded);
        }
        Vectors.addProduct(1, problem.rowsByInputs, planned, rows);
    }
}
