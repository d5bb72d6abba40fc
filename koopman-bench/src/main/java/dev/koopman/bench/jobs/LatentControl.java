package dev.koopman.bench.jobs;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Stepper;
import dev.koopman.control.Cost;
import dev.koopman.control.Mpc;
import dev.koopman.control.MpcController;

/** A step of offset-free MPC on a latent model, in a loop with that model as its plant. */
final class LatentControl {
    private static final int STAGE_STEPS = 100;
    private static final double SET_POINT = 0.5;

    private final MpcController controller;
    private final Stepper plant;
    private final double[] setPoint = {0};
    private long steps;

    /** The largest distance from the set point at the end of a stage. */
    private double offset;

    private LatentControl() {
        // The system has the order 6 itself. A needless state can be all but undamped, and upset the loop.
        Trajectory data = LatentFits.record(4000);
        KoopmanModel model = Koopman.parse("identity", "latent(order=6, units=8, iterations=30)")
                .fit(data);
        controller = Mpc.of(model, Cost.of(1, 0.1).withSetPoint(-SET_POINT), 30)
                .withInputBounds(-1, 1)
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
        setPoint[0] = steps / STAGE_STEPS % 2 == 0 ? -SET_POINT : SET_POINT;
        controller.moveSetPoint(setPoint);
        double[] input = controller.nextInput(plant.state());
        double reached = plant.step(input)[0];
        if (++steps % STAGE_STEPS == 0) {
            offset = Math.max(offset, Math.abs(reached - setPoint[0]));
        }
        return input;
    }
}
