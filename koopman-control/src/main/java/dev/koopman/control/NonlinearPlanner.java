package dev.koopman.control;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import java.util.function.Supplier;

/**
 * Plans on a nonlinear model by the real-time iteration of Diehl, Bock and Schlöder (2005). At each time step it runs the
 * model under the last plan, linearises it along that path, and takes one Gauss–Newton step, which is shortened until the
 * model's own cost falls. So the plan converges while the loop runs. It allocates nothing unless the model's liftings do.
 */
final class NonlinearPlanner implements Planner {
    /** The most steps where there is no good plan to start from: at first, and while the run strays. */
    private static final int MAX_COLD_STEPS = 15;

    /** Such steps end once they gain less than this share of the cost. */
    private static final double WORTHWHILE = 1e-6;

    /** A step is halved down to 1/256 of its length. */
    private static final int MAX_HALVINGS = 8;

    /** The share by which rounding may raise the cost under a step that is still taken. */
    private static final double ROUNDING = 1e-12;

    private final Horizon horizon;
    private final Target target;
    private final PlanBounds bounds;
    private final LinearizedProblem problem;
    private final double[] proposed;
    private PredictedPath path;
    private PredictedPath trial;
    private boolean cold = true;

    NonlinearPlanner(Horizon horizon, DisturbanceObserver observer, Target target, PlanBounds bounds) {
        this.horizon = horizon;
        this.target = target;
        this.bounds = bounds;
        PlantStateSpace space = observer.space;
        WeighedOutputs weighed = WeighedOutputs.of(horizon.cost, space.readout.matrix(), horizon.plant.states);
        double[][] terminal = horizon.riccati ? terminalWeight(space, weighed).toArray() : new double[0][];
        double[][] toOutputs = weighed.byChannels().toArray();
        path = new PredictedPath(horizon, observer, target, toOutputs, terminal);
        trial = new PredictedPath(horizon, observer, target, toOutputs, terminal);
        problem = new LinearizedProblem(horizon, space, weighed, terminal);
        proposed = new double[horizon.unknowns];
    }

    @Override
    public void plan(double[][] reference, double[] planned) {
        path.run(planned, reference);
        if (path.length == 0) {
            throw new NumericalException("the model's next state is not finite: the state is too large for the model");
        }
        int steps = cold || path.length < horizon.steps ? MAX_COLD_STEPS : 1;
        boolean gains = true;
        for (int step = 0; step < steps && gains; step++) {
            problem.build(path, target, bounds.solver.unconstrained, proposed);
            bounds.solve(problem.gram, problem.responses, target, proposed);
            gains = moveTowardsProposal(reference, planned) && path.improvesOn(trial, WORTHWHILE);
        }
        cold = false;
    }

    @Override
    public Supplier<Matrix> prediction(double[] planned) {
        Matrix states = path.predictedChannels();
        return () -> states;
    }

    /**
     * Takes as much of the step as lowers the cost, and returns whether any did. Both its ends are within the bounds, and so
     * is all between. The path before the step is left as the trial.
     */
    private boolean moveTowardsProposal(double[][] reference, double[] planned) {
        for (int halving = 0; halving <= MAX_HALVINGS; halving++) {
            trial.run(proposed, reference);
            if (trial.improvesOn(path, -ROUNDING)) {
                PredictedPath before = path;
                path = trial;
                trial = before;
                Vectors.copy(proposed, planned);
                return true;
            }
            for (int k = 0; k < proposed.length; k++) {
                proposed[k] = (proposed[k] + planned[k]) / 2;
            }
            bounds.clamp(proposed);
        }
        return false;
    }

    /** Returns the discounted cost from the end of the horizon on, of the model linearised at the design's rest point. */
    private Matrix terminalWeight(PlantStateSpace space, WeighedOutputs weighed) {
        double[] rest = new double[space.size];
        space.hold(target.leading, target.input, rest);
        Matrix slopes = space.derivatives(rest, target.input);
        return horizon.terminalCost(
                        slopes.columnRange(0, space.size),
                        slopes.columnRange(space.size, slopes.columns()),
                        space.padded(weighed.byFeatures()))
                .hessian()
                .times(horizon.discounts[horizon.steps]);
    }
}
