package dev.koopman.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.observables.Polynomial;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class RefusalsTest {
    private static final KoopmanModel SPRING = Models.SPRING;
    private static final Cost COST = Cost.of(1, 1);

    @Test
    void modelsThatControlCannotUseAreRefusedByWhatTheyHave() {
        Lifting cube = Lifting.of(
                Polynomial.ofDegree(3),
                Channels.of(2, 0),
                List.of(Feature.computed("x1"), Feature.computed("x2")),
                (z, x) -> {
                    x[0] = z[0] * z[0] * z[0];
                    x[1] = z[1];
                });
        Dynamics forced = Dynamics.discrete(SPRING.a(), Matrix.zeros(2, 3));
        Map.of(
                        "nonlinear", KoopmanModel.of(SPRING.schema(), SPRING.lifting(), SPRING.dynamics(), cube),
                        "derived input",
                                KoopmanModel.forced(
                                        SPRING.schema(), SPRING.lifting(), forced, SPRING.readout(), SPRING.lifting()),
                        "complex", KoopmanModel.of(Dynamics.discrete(SPRING.a().toComplex(), SPRING.b()), 1))
                .forEach((cause, model) -> {
                    refuses(() -> Lqr.of(model, COST), SpecException.class, "LQR", cause);
                    refuses(() -> Mpc.of(model, COST, 5), SpecException.class, "MPC", cause);
                    refuses(() -> KalmanFilter.of(model), SpecException.class, "Kalman", cause);
                });
        refuses(
                () -> Lqr.of(KoopmanModel.of(Dynamics.discrete(SPRING.a()), 1), COST),
                SpecException.class,
                "with inputs");
    }

    @Test
    void aModelThatNeverRestsIsRefused() {
        KoopmanModel affine = Koopman.parse("polynomial(degree=1)", "edmdc").fit(Models.springData(0));
        Matrix clock = Matrix.of(new double[][] {{1, 0, 0}, {0.1, 1, 0}, {0, 0, 0.5}});
        KoopmanModel model = affine.withDynamics(Dynamics.discrete(clock, Matrix.columnOf(0, 0, 1)));

        refuses(() -> Lqr.of(model, COST), NumericalException.class, "holds the model still");
    }

    @Test
    void badCostsAreRefused() {
        Matrix one = Matrix.identity(1);
        refuses(() -> Cost.of(-1, 1), SpecException.class, "state weight", "-1");
        refuses(() -> Cost.of(1, 0), SpecException.class, "input weight");
        refuses(() -> COST.withDiscount(Double.NaN), SpecException.class, "discount");
        refuses(() -> Cost.of(Matrix.of(new double[][] {{1, 2}, {2, 1}}), one), SpecException.class, "Q", "negative");
        refuses(() -> Cost.of(Matrix.of(new double[][] {{1, 0}, {1, 1}}), one), SpecException.class, "not symmetric");
        refuses(() -> Cost.of(one, Matrix.diagonal(1, 0)), SpecException.class, "R is singular");
        refuses(() -> Lqr.of(SPRING, Cost.of(one, one)), SpecException.class, "Q is for 1 channel", "x1, x2");
        refuses(() -> Lqr.of(SPRING, COST.withSetPoint(1)), DataException.class, "set point has 1 value");
    }

    @Test
    void badBoundsAreRefused() {
        Mpc mpc = Mpc.of(SPRING, COST, 5);
        refuses(() -> Mpc.of(SPRING, COST, 0), SpecException.class, "horizon");
        refuses(() -> Mpc.of(SPRING, COST, Integer.MAX_VALUE).controller(), SpecException.class, "limit");
        refuses(() -> mpc.withInputBounds(1, -1), SpecException.class, "no value for u1");
        refuses(() -> mpc.withInputBounds(Double.NaN, 1), SpecException.class, "NaN");
        refuses(() -> mpc.withRateBounds(0.1, 1), SpecException.class, "stay as it is");
        refuses(() -> mpc.withStateBounds(new double[2], new double[2], 0), SpecException.class, "penalty");
    }

    @Test
    void aRefusedMeasurementLeavesTheControllerUnchanged() {
        Mpc mpc = Mpc.of(Models.delayedSpring(), COST, 5);
        MpcController disturbed = mpc.controller();
        MpcController plain = mpc.controller();
        disturbed.step(1);
        plain.step(1);

        refuses(() -> disturbed.step(Double.NaN), DataException.class, "NaN for x1");
        refuses(() -> disturbed.step(1, 2), DataException.class, "2 values");
        refuses(
                () -> disturbed.step(new double[] {7}, new double[][] {{Double.NaN}}),
                DataException.class,
                "reference");

        assertThat(disturbed.step(2).inputs()).isEqualTo(plain.step(2).inputs());
    }

    @Test
    void badFiltersAreRefused() {
        KalmanFilter filter = KalmanFilter.of(SPRING).withSensor("x1", 1);
        StateEstimator estimator = filter.withProcessNoise(Matrix.identity(2)).estimator(new double[2], 1);
        refuses(() -> filter.withSensor("x3", 1), SpecException.class, "x3", "x1, x2");
        refuses(() -> filter.withSensor("x1", 1), SpecException.class, "already");
        refuses(() -> filter.withSensor("x2", 0), SpecException.class, "above 0");
        refuses(
                () -> filter.estimator(new double[2], 1),
                SpecException.class,
                "residual-covariance",
                "withProcessNoise");
        refuses(() -> filter.withProcessNoise(Matrix.identity(3)), SpecException.class, "2 features");
        refuses(() -> estimator.update(Double.POSITIVE_INFINITY), DataException.class, "x1 is infinite");
        refuses(estimator::predict, DataException.class, "u1");
    }

    private static void refuses(ThrowingCallable call, Class<?> type, String... words) {
        assertThatThrownBy(call).isInstanceOf(type).hasMessageContainingAll(words);
    }
}
