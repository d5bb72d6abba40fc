package dev.koopman.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Stepper;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KalmanFilterTest {
    private static final int ROWS = 10_000;

    @Test
    void aRandomWalkFollowsTheScalarFormulas() {
        StateEstimator estimator = KalmanFilter.of(KoopmanModel.of(Dynamics.discrete(Matrix.identity(1)), 1))
                .withSensor("x1", 2)
                .withProcessNoise(Matrix.rowOf(3))
                .estimator(new double[] {1}, 3);

        estimator.predict();
        estimator.update(5);

        // The variance is 9 + 3 before the measurement, so the gain is 12 / 16.
        assertThat(estimator.state()[0]).isCloseTo(4, within(1e-14));
        assertThat(estimator.covariance().get(0, 0)).isCloseTo(3, within(1e-14));
    }

    @Test
    void aMissingMeasurementIsAsIfItsChannelWereNotMeasured() {
        KalmanFilter filter = KalmanFilter.of(Models.SPRING).withProcessNoise(Matrix.diagonal(0, 0.1));
        StateEstimator both =
                filter.withSensor("x2", 0.3).withSensor("x1", 0.1).estimator(new double[2], new double[] {1, 2});
        StateEstimator one = filter.withSensor("x1", 0.1).estimator(new double[2], new double[] {1, 2});

        for (int step = 0; step < 3; step++) {
            both.update(Double.NaN, step);
            one.update(step);
            both.predict(1);
            one.predict(1);
        }

        assertThat(both.state()).containsExactly(one.state());
        assertThat(both.covariance()).isEqualTo(one.covariance());
    }

    @Test
    void theErrorsOnALinearGaussianSystemMatchTheCovarianceLearnedFromTheFit() {
        // The constant and the read-out's offset must not disturb it.
        KoopmanModel model =
                Koopman.parse("standardize | polynomial(degree=1)", "edmdc").fit(noisySpring(new Random(1)));
        Random random = new Random(2);
        Trajectory truth = noisySpring(random);
        Matrix inputs = truth.inputs();
        StateEstimator estimator =
                KalmanFilter.of(model).withSensor("position", 0.2).estimator(new double[] {10, 10}, 1);

        Matrix found = Matrix.zeros(2, 2);
        Matrix claimed = Matrix.zeros(2, 2);
        for (int row = 0; row < ROWS; row++) {
            double[] state = truth.state(row);
            estimator.update(random.nextInt(5) == 0 ? Double.NaN : state[0] + 0.2 * random.nextGaussian());
            Matrix error = Matrix.columnOf(estimator.state()).minus(Matrix.columnOf(state));
            found = found.plus(error.times(error.transpose()));
            claimed = claimed.plus(estimator.covariance());
            estimator.predict(inputs.row(row));
        }

        // The errors stay correlated for about 4 rows, so a variance's standard error is √(2 · 4 / 10,000) ≈ 3%.
        for (int i = 0; i < 2; i++) {
            for (int j = 0; j < 2; j++) {
                double scale = Math.sqrt(claimed.get(i, i) * claimed.get(j, j));
                assertThat(found.get(i, j)).isCloseTo(claimed.get(i, j), within(0.09 * scale));
            }
        }
        assertThat(Math.pow(estimator.deviations()[1], 2))
                .isCloseTo(estimator.covariance().get(1, 1), within(1e-14));
    }

    @Test
    void aModelWithDelaysFindsItsUnknownPast() {
        Trajectory truth = Models.springData(0);
        StateEstimator estimator =
                KalmanFilter.of(Models.delayedSpring()).withSensor("x1", 1e-6).estimator(new double[1], 10);

        for (int row = 0; row < 10; row++) {
            estimator.update(row < 3 ? truth.state(row)[0] : Double.NaN);
            estimator.predict(truth.inputs().row(row));
        }

        assertThat(estimator.state()[0]).isCloseTo(truth.state(10)[0], within(1e-8));
    }

    @Test
    void aBilinearModelIsAdvancedExactlyInEitherKindOfTime() {
        Matrix a = Models.SPRING.a();
        Matrix b = Models.SPRING.b();
        for (Dynamics law : List.of(Dynamics.discrete(a, b), Dynamics.continuous(a, b))) {
            KoopmanModel model = KoopmanModel.of(law.withBilinear(List.of(Matrix.diagonal(0.3, -1))), 0.5);
            StateEstimator estimator = KalmanFilter.of(model)
                    .withSensor("x1", 1)
                    .withProcessNoise(Matrix.zeros(2, 2))
                    .estimator(new double[] {1, 2}, 0);

            estimator.predict(0.7);

            assertThat(estimator.state()).containsExactly(model.predict(new double[] {1, 2}, 0.7), within(1e-13));
            assertThat(estimator.deviations()).containsExactly(0, 0);
        }
    }

    private static Trajectory noisySpring(Random random) {
        double[][] inputs = Models.gaussian(ROWS, 1, random).toArray();
        double[][] states = new double[ROWS][];
        Stepper stepper = Models.SPRING.stepper(0, 0);
        for (int row = 0; row < ROWS; row++) {
            states[row] = new double[] {stepper.state()[0] + 10, stepper.state()[1] + 10};
            double[] next = stepper.step(inputs[row]);
            stepper.observe(next[0] + 0.05 * random.nextGaussian(), next[1] + 0.3 * random.nextGaussian());
        }
        return Trajectory.of(states).withInputs(inputs).withStateNames("position", "speed");
    }
}
