package dev.koopman.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.InputSignal;
import dev.koopman.systems.CustomSystem;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Whether the warning agrees with what a gain does to the true system. */
class ClosedLoopCheckTest {
    private static final double STEP = 0.1;
    private static final DynamicalSystem PENDULUM = CustomSystem.of(2, 1, (x, u, slope) -> {
        slope[0] = x[1];
        slope[1] = -Math.sin(x[0]) + u[0];
    });
    private static final Cost COST = Cost.of(1, 0.1).withDiscount(0.98);

    @Test
    void aGainThatParksThePendulumAtAnAngleSaysWhere() {
        Lqr lqr = Lqr.of(Koopman.parse("custom(terms=[\"sin(x1)\"])", "edmdc").fit(runs(PENDULUM)), COST);
        double angle = Math.abs(trueEnd(PENDULUM, lqr)[0]);

        assertThat(angle).isGreaterThan(0.5);
        assertThat(lqr.warnings()).extracting(Warning::code).containsExactly("closed-loop-fails");
        String told = lqr.warnings().get(0).message().replaceFirst(".*x1 = -?([\\d.]+).*", "$1");
        assertThat(Double.parseDouble(told)).isCloseTo(angle, within(0.1 * angle));
    }

    @Test
    void aGainThatThrowsThePendulumOverSaysSo() {
        Lqr lqr = Lqr.of(Koopman.parse("custom(terms=[\"x1^2\"])", "edmdc").fit(runs(PENDULUM)), COST);

        assertThat(Math.abs(trueEnd(PENDULUM, lqr)[0])).isGreaterThanOrEqualTo(100);
        assertThat(lqr.warnings())
                .extracting(Warning::message)
                .singleElement()
                .asString()
                .contains("runs away");
    }

    /** Here x1² evolves linearly, so the model is exact. */
    @Test
    void aGainThatHoldsItsSystemSaysNothing() {
        DynamicalSystem manifold = CustomSystem.of(2, 1, (x, u, slope) -> {
            slope[0] = -0.2 * x[0];
            slope[1] = x[1] - x[0] * x[0] + u[0];
        });
        Lqr lqr = Lqr.of(Koopman.parse("custom(terms=[\"x1^2\"])", "edmdc").fit(runs(manifold)), COST);

        assertThat(Matrix.columnOf(trueEnd(manifold, lqr)).norm()).isLessThan(1e-6);
        assertThat(lqr.warnings()).isEmpty();
    }

    private static Trajectories runs(DynamicalSystem system) {
        return Experiment.of(system)
                .withRandomStarts(-1, 1)
                .withEpisodes(50)
                .withSteps(20)
                .withTimeStep(STEP)
                .withInput(InputSignal.random(1))
                .run();
    }

    private static double[] trueEnd(DynamicalSystem system, Lqr lqr) {
        Flow flow = system.flow(STEP, new Random(0));
        double[] state = {1, 0};
        for (int step = 0; step < 1000 && Math.abs(state[0]) < 100; step++) {
            flow.advance(state, lqr.input(state));
        }
        return state;
    }
}
