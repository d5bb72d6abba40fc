package dev.koopman.bench.jobs;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Stepper;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.control.Cost;
import dev.koopman.control.Mpc;
import dev.koopman.control.MpcController;
import dev.koopman.systems.Reactor;

/** A step of offset-free MPC on a latent model, in a loop with that model as its plant. */
final class LatentControl {
    private static final int STAGE_STEPS = 200;

    private final MpcController controller;
    private final Stepper plant;
    private final double[] setPoint = {0};
    private long steps;

    /** The largest distance from the set point at the end of a stage. */
    private double offset;

    private LatentControl() {
        Trajectory data = Experiment.of(Reactor.create())
                .withRandomStarts()
                .withSteps(1000)
                .withInput(InputSignal.random(9, 15, 294))
                .withNoise(0.01)
                .withSeed(1)
                .run()
                .episodes()
                .get(0);
        KoopmanModel model = Koopman.parse("identity", "latent(order=6, units=8, iterations=30)")
                .fit(data);
        controller = Mpc.of(model, Cost.of(1, 0.1).withSetPoint(315), 30)
                .withInputBounds(285, 305)
                .withDisturbanceEstimate()
                .controller();
        plant = model.stepper(data);
    }

    /** The set point jumps between stages, so that the bounds are met. The plant's step is a thousandth of the time. */
    static Job<double[]> job() {
        LatentControl loop = new LatentControl();
        for (int step = 0; step < 2 * STAGE_STEPS; step++) {
            loop.step();
        }
        return new Job<>(loop::step, input -> Job.expect("the offset", loop.offset, 0, 0.01));
    }

    private double[] step() {
        setPoint[0] = steps / STAGE_STEPS % 2 == 0 ? 315 : 322;
        controller.moveSetPoint(setPoint);
        double[] input = controller.nextInput(plant.state());
        double reached = plant.step(input)[0];
        if (++steps % STAGE_STEPS == 0) {
            offset = Math.max(offset, Math.abs(reached - setPoint[0]));
        }
        return input;
    }
}
