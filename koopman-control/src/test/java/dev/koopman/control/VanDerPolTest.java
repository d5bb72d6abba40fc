package dev.koopman.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.error.Warning;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.InputSignal;
import dev.koopman.systems.VanDerPol;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Closed loops on the true oscillator, with a model that is badly conditioned and only approximate. */
class VanDerPolTest {
    private static final Cost COST = Cost.of(1, 0.01);
    private static final KoopmanModel MODEL = Koopman.parse("rbf(kind=thin-plate, count=100, centers=uniform)", "edmdc")
            .fit(Experiment.of(VanDerPol.create())
                    .withRandomStarts(-1, 1)
                    .withEpisodes(200)
                    .withSteps(200)
                    .withTimeStep(0.01)
                    .withInput(InputSignal.random(1))
                    .withSeed(1)
                    .run());

    @Test
    void mpcBringsTheOscillatorToTheOriginInSixSeconds() {
        MpcController controller =
                Mpc.of(MODEL, COST, 50).withInputBounds(-1, 1).controller();

        double distance = distanceAfterSixSeconds(state -> {
            Plan plan = controller.step(state);
            assertThat(plan.status()).isEqualTo(Plan.Status.OPTIMAL);
            assertThat(plan.input()[0]).isBetween(-1.0, 1.0);
            return plan.input();
        });

        assertThat(distance).isLessThan(0.01);
    }

    @Test
    void discountedLqrDoesSoTooAndEqualsMpcWithItsTerminalCost() {
        Cost cost = COST.withDiscount(0.98);
        Lqr lqr = Lqr.of(MODEL, cost);
        MpcController mpc = Mpc.of(MODEL, cost, 50).withRiccatiTerminalCost().controller();

        double distance = distanceAfterSixSeconds(state -> {
            assertThat(mpc.step(state).input()).containsExactly(lqr.input(state), within(1e-7));
            return lqr.input(state);
        });

        assertThat(distance).isLessThan(0.01);
        assertThat(lqr.warnings()).isEmpty();
    }

    @Test
    void theUndiscountedRiccatiEquationIsSolvedToRoundingAndItsSlowModesAreReported() {
        Lqr lqr = Lqr.of(MODEL, COST);

        assertThat(lqr.riccatiResidual()).isLessThan(1e-13);
        assertThat(lqr.closedLoopEigenvalues().get(0).abs()).isLessThan(1);
        assertThat(lqr.warnings()).extracting(Warning::code).containsExactly("slow-modes");
    }

    private static double distanceAfterSixSeconds(UnaryOperator<double[]> feedback) {
        Flow flow = VanDerPol.create().flow(0.01, new Random(1));
        double[] state = {0.5, 0.5};
        for (int step = 0; step < 600; step++) {
            flow.advance(state, feedback.apply(state));
        }
        return Math.hypot(state[0], state[1]);
    }
}
