package dev.koopman.tests.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Stepper;
import dev.koopman.testkit.matrix.Matrices;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/**
 * A long run without inputs goes in strides of many steps. These hold it against the stepper. Strides round otherwise
 * than single steps, so a run that is equal to the bit took none.
 */
class LongRunTest {
    private static final int SIZE = 4;
    private static final int STEPS = 1100;
    private static final LinearAlgebra ALGEBRA = LinearAlgebra.standard();

    @Property(seed = "1", tries = 40)
    void aLongRunIsThatOfSingleStepsHoweverSkewedTheEigenvectors(
            @ForAll @IntRange(max = 10) int halfDecades,
            @ForAll boolean complex,
            @ForAll @IntRange(max = 99) int seed) {
        Matrix skew = unitary(complex, seed).scaleColumns(1, 1, 1, Math.pow(10, halfDecades / 2.0));
        Matrix a = ALGEBRA.solve(skew, unitary(complex, seed + 1).times(0.999).times(skew));
        Matrix turn = unitary(complex, seed + 2);
        Channels channels = Channels.of(SIZE, 0).withComplex(complex);
        AffineMap readout = AffineMap.of(
                channels,
                channels.state(),
                Matrices.random(SIZE, SIZE, complex, seed),
                Matrices.random(SIZE, 1, complex, seed));
        KoopmanModel model = KoopmanModel.of(
                Schema.of(channels),
                Lifting.identity(channels),
                Dynamics.discrete(turn.adjoint().times(a).times(turn)),
                readout);

        boolean strode = requireSameAsStepper(
                model, new Random(seed).doubles(channels.width()).toArray());
        if (halfDecades <= 1) {
            assertThat(strode)
                    .as("the powers of A stay small, so strides are taken")
                    .isTrue();
        } else if (halfDecades >= 8) {
            assertThat(strode)
                    .as("the powers of A would magnify rounding, so none are")
                    .isFalse();
        }
    }

    @Example
    void soIsThatOfAContinuousModelAndOfOneThatLiftsAgain() {
        Matrix spin = Matrix.of(new double[][] {{0, 1e6}, {-1e-6, 0}});
        KoopmanModel model = KoopmanModel.of(Dynamics.continuous(spin), 0.1);
        Lifting stretched =
                AffineMap.of(model.schema().channels(), Channels.numbered("z", 2), Matrix.diagonal(1.001, 1.001));

        assertThat(requireSameAsStepper(model, 1, 1e-6)).isTrue();
        assertThat(requireSameAsStepper(
                        KoopmanModel.of(stretched, model.dynamics(), Matrix.identity(2), 0.1)
                                .withRollout(Rollout.RELIFT),
                        1,
                        1e-6))
                .as("strides would skip the lifting between steps")
                .isFalse();
    }

    @Example
    void aLongForecastStartsAfterTheLastRow() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(0.5)), 1);
        Trajectory future = model.forecast(Trajectory.of(new double[][] {{2}, {1}}), 300);

        assertThat(future.table()).isEqualTo(Matrix.of(300, 1, (k, j) -> Math.scalb(1.0, -k - 1)));
    }

    private static Matrix unitary(boolean complex, int seed) {
        return ALGEBRA.qr(Matrices.random(SIZE, SIZE, complex, seed)).q();
    }

    /**
     * Each step may add a rounding error, which the powers of A magnify by at most a few tens. Returns whether the run
     * took strides.
     */
    private static boolean requireSameAsStepper(KoopmanModel model, double... start) {
        Stepper stepper = model.stepper(start);
        double[][] rows = new double[STEPS + 1][];
        for (int k = 0; k <= STEPS; k++) {
            rows[k] = (k == 0 ? stepper.state() : stepper.step()).clone();
        }
        Matrix expected = Matrix.of(rows);

        Matrix run = model.simulate(start, STEPS).table();

        assertThat(run.minus(expected).norm()).isLessThanOrEqualTo(32 * STEPS * Math.ulp(1.0) * expected.norm());
        return !run.equals(expected);
    }
}
