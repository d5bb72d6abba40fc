package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.InputSignal;
import dev.koopman.control.Cost;
import dev.koopman.control.KalmanFilter;
import dev.koopman.control.Lqr;
import dev.koopman.control.Mpc;
import dev.koopman.control.MpcController;
import dev.koopman.control.StateEstimator;
import dev.koopman.systems.CustomSystem;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;

/** Stops a frictionless pendulum with LQR and with bounded MPC, from a noisy sensor of its angle alone. */
public final class Control {
    private static final double TIME_STEP = 0.1;
    private static final double SENSOR_NOISE = 0.01;
    private static final DynamicalSystem PENDULUM = CustomSystem.of(2, 1, (x, u, derivative) -> {
        derivative[0] = x[1];
        derivative[1] = -Math.sin(x[0]) + u[0];
    });

    private Control() {}

    public static void main(String[] args) {
        Trajectories data = Experiment.of(PENDULUM)
                .withRandomStarts(-1, 1)
                .withEpisodes(50)
                .withSteps(20)
                .withTimeStep(TIME_STEP)
                .withInput(InputSignal.random(1))
                .run();
        Cost cost = Cost.of(1, 0.1);

        KoopmanModel lifted =
                Koopman.parse("custom(terms=[\"sin(x1)\"])", "edmdc").fit(data);
        MpcController mpc = Mpc.of(lifted, cost, 20).withInputBounds(-0.3, 0.3).controller();
        closeLoop("MPC", lifted, state -> mpc.step(state).input());

        // LQR plans for ever, where it would fight a slow mode of that dictionary which the pendulum lacks.
        KoopmanModel linear = Koopman.parse("identity", "edmdc").fit(data);
        closeLoop("LQR", linear, Lqr.of(linear, cost).controller()::step);
    }

    private static void closeLoop(String name, KoopmanModel model, UnaryOperator<double[]> controller) {
        StateEstimator estimator =
                KalmanFilter.of(model).withSensor("x1", SENSOR_NOISE).estimator(new double[] {0, 0}, 1);
        Random random = new Random(1);
        Flow plant = PENDULUM.flow(TIME_STEP, random);
        double[] state = {1, 0};
        double largest = 0;
        for (int step = 0; step < 150; step++) {
            estimator.update(state[0] + SENSOR_NOISE * random.nextGaussian());
            double[] input = controller.apply(estimator.state());
            plant.advance(state, input);
            estimator.predict(input);
            largest = Math.max(largest, Math.abs(input[0]));
        }
        System.out.printf(Locale.ROOT, "%s, final angle and speed: %.3f %.3f%n", name, state[0], state[1]);
        System.out.printf(Locale.ROOT, "%s, largest torque: %.3f%n", name, largest);
    }
}
