package dev.koopman.bench.jobs;

import static dev.koopman.bench.jobs.Job.expect;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Stepper;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.InputSignal;
import dev.koopman.control.Cost;
import dev.koopman.control.Mpc;
import dev.koopman.control.MpcController;
import dev.koopman.control.Plan;
import dev.koopman.systems.VanDerPol;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The jobs that use a fitted model. */
final class Predictions {
    private Predictions() {}

    /** Goes round a list, so that no call sees the state of the one before. */
    private static final class Cycle {
        private final double[][] states;
        private int index = -1;

        Cycle(double[][] states) {
            this.states = states;
        }

        double[] next() {
            index = index + 1 < states.length ? index + 1 : 0;
            return states[index];
        }
    }

    /** Simulates from the starts of the first half of the episodes. */
    static Job<List<Trajectory>> simulate(Runs runs) {
        KoopmanModel model = Fits.slowManifold(runs).work().get();
        List<double[]> starts = Arrays.stream(runs.values(), 0, runs.values().length / 2)
                .map(run -> run[0])
                .toList();
        return new Job<>(
                () -> starts.stream()
                        .map(start -> model.simulate(start, Runs.SLOW_STEPS))
                        .toList(),
                simulated -> {
                    for (int run = 0; run < starts.size(); run++) {
                        for (int k = 0; k <= Runs.SLOW_STEPS; k++) {
                            expectExact(simulated.get(run).state(k), starts.get(run), k);
                        }
                    }
                });
    }

    static Job<double[]> step(Runs runs) {
        Cycle starts = new Cycle(Runs.uniform(64, 2, new Random(1)));
        Stepper stepper = Fits.slowManifold(runs).work().get().stepper(starts.next());
        return new Job<>(
                () -> {
                    stepper.reset(starts.next());
                    return stepper.step();
                },
                state -> expectExact(state, starts.states[starts.index], 1));
    }

    /** Replays the 600 states of a closed loop on the true oscillator, which is not simulated in the timed part. */
    static Job<Plan> mpc() {
        KoopmanModel model = Koopman.parse("rbf(kind=thin-plate, count=100, centers=uniform)", "edmdc")
                .fit(Experiment.of(VanDerPol.create())
                        .withRandomStarts(-1, 1)
                        .withEpisodes(200)
                        .withSteps(200)
                        .withTimeStep(0.01)
                        .withInput(InputSignal.random(1))
                        .withSeed(1)
                        .run());
        MpcController controller =
                Mpc.of(model, Cost.of(1, 0.01), 50).withInputBounds(-1, 1).controller();
        Flow plant = VanDerPol.create().flow(0.01, new Random(1));
        double[] state = {0.5, 0.5};
        double[][] states = new double[600][];
        double[] inputs = new double[states.length];
        for (int k = 0; k < states.length; k++) {
            states[k] = state.clone();
            double[] input = controller.step(state).input();
            inputs[k] = input[0];
            plant.advance(state, input);
        }
        Cycle loop = new Cycle(states);
        return new Job<>(() -> controller.step(loop.next()), plan -> {
            expect("the distance from the origin after 6 s", Math.hypot(state[0], state[1]), 0, 0.01);
            expect("the input", plan.input()[0], inputs[loop.index], 1e-6);
        });
    }

    /** Holds a state to the slow manifold's closed form. */
    private static void expectExact(double[] state, double[] start, int steps) {
        double time = steps * Runs.SLOW_STEP;
        double slow = start[0] * start[0] / (1 + 2 * Runs.MU);
        double second = (start[1] - slow) * Math.exp(-time) + slow * Math.exp(2 * Runs.MU * time);
        expect("x1", state[0], start[0] * Math.exp(Runs.MU * time), 1e-7);
        expect("x2", state[1], second, 1e-7);
    }
}
