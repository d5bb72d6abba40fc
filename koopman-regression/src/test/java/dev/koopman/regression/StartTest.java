package dev.koopman.regression;

import static dev.koopman.regression.Samples.assertClose;
import static dev.koopman.regression.Samples.codes;
import static dev.koopman.regression.Samples.fit;
import static dev.koopman.regression.Samples.gaussian;
import static dev.koopman.regression.Samples.noisy;
import static dev.koopman.regression.Samples.ringDown;
import static dev.koopman.regression.Samples.rotation;
import static dev.koopman.regression.Samples.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.leastsquares.MatrixOperations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartTest {
    private static final Matrix CLEAN = ringDown(600);

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"delay(count=3); optdmd(rank=4%s); 0.1", "identity; hdmd(delays=3, rank=4, tlsRank=4%s); 1e-5"})
    void aStartThatAmplifiesNoiseIsNamedAndMoreRowsMendIt(String observables, String regressor, double noise) {
        Trajectory data = Trajectory.of(noisy(CLEAN, noise, 1)).withTimeStep(0.01);
        KoopmanModel plain = fit(observables, regressor.formatted(""), data);
        assertThat(plain.warnings())
                .anyMatch(warning -> warning.code().equals("noisy-start")
                        && warning.message().contains("start="));

        KoopmanModel fitted = KoopmanModel.restore(
                fit(observables, regressor.formatted(", start=150"), data).save());
        assertThat(codes(fitted)).isEmpty();
        assertThat(fitted.startRows()).isEqualTo(150);
        assertThat(fitted.a()).isEqualTo(plain.a());
        assertClose(fitted.forecast(data.rowRange(0, 150), 450).states(), CLEAN.rowRange(150, 600), 0.1);
    }

    @Test
    void forwardBackwardWarnsOfNoisyRowsAndNotOfCleanOnes() {
        // Two rows give a slow tone's other phase as their difference over 0.02, which makes noise of 0.005 a third of
        // it.
        Matrix tone = Matrix.of(600, 1, (i, j) -> Math.cos(0.02 * i));
        assertThat(codes(fit("delay", "fbdmd", Trajectory.of(noisy(tone, 0.005, 1)))))
                .contains("noisy-start");
        assertThat(codes(fit("delay", "fbdmd", Trajectory.of(tone)))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"optdmd", "fbdmd", "dmd(tlsRank=2)"})
    void aSlowRotationThatIsMeasuredWholeNeedsNoWarningInAnyUnits(String regressor) {
        Matrix rows = noisy(run(rotation(1, 0.02), Matrix.columnOf(1, 0), 600), 0.02, 1);
        for (double scale : new double[] {1, 1e-6}) {
            assertThat(codes(fit(regressor, Trajectory.of(rows.scaleColumns(new double[] {1, scale})))))
                    .doesNotContain("noisy-start");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "edmd(",
                "dmd(",
                "dmd(rank=2, ",
                "hdmd(delays=2, rank=2, ",
                "fbdmd(",
                "mpedmd(",
                "pidmd(structure=unitary, ",
                "stable(",
                "optdmd("
            })
    void cleanRowsGiveTheExactState(String regressor) {
        // The pairs make whole turns, so they sample the invariant measure, as mpedmd needs.
        Matrix a = rotation(1, 2 * Math.PI / 13);
        for (boolean complex : new boolean[] {false, true}) {
            Matrix rows = run(complex ? a.toComplex() : a, gaussian(2, 1, 1, complex), 40);
            Trajectory data = Trajectory.of(rows);
            KoopmanModel model = fit(regressor + "start=9)", data);
            assertThat(model.startRows()).isEqualTo(9);
            assertClose(model.forecast(data.rowRange(0, 20), 20).states(), rows.rowRange(20, 40), 1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"edmdc(", "dmdc(rank=3, ", "dmdc(b=[[1], [0.5]], ", "hdmdc(delays=1, "})
    void theInputsBetweenTheRowsCount(String regressor) {
        Matrix inputs = gaussian(60, 1, 2);
        Matrix rows = run(rotation(0.9, 0.4), Matrix.columnOf(1, 0.5), Matrix.columnOf(1, 0), inputs);
        Trajectory data = Trajectory.of(rows).withInputs(inputs);
        assertClose(fit(regressor + "start=12)", data).simulate(data).states(), rows, 1e-8);
    }

    @Test
    void anInputMayActOnItsOwnRow() {
        Matrix inputs = gaussian(60, 1, 2);
        Matrix rows = run(rotation(0.9, 0.4), Matrix.columnOf(1, 0.5), Matrix.columnOf(1, 0), inputs)
                .plus(inputs.times(Matrix.rowOf(2, -1)));
        Trajectory data = Trajectory.of(rows).withInputs(inputs);
        KoopmanModel model = Koopman.parse("identity", "edmdc(start=12)")
                .withFeedthrough(true)
                .fit(data);
        assertClose(model.simulate(data).states(), rows, 1e-8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 1, 1.5})
    void theStateIsTheLeastSquaresOneForADecayingOrGrowingMode(double factor) {
        KoopmanModel model = fit("edmd(start=4)", Trajectory.of(run(Matrix.columnOf(factor), Matrix.columnOf(1), 10)));
        Matrix past = Matrix.columnOf(3, -1, 4, 2);
        Matrix powers = Matrix.of(4, 1, (i, j) -> Math.pow(factor, i));
        double oldest = MatrixOperations.inner(powers, past) / MatrixOperations.inner(powers, powers);
        assertClose(
                model.forecast(Trajectory.of(past), 1).states(), Matrix.columnOf(oldest * Math.pow(factor, 4)), 1e-12);
    }

    @Test
    void unitsAndOffsetsDoNotChangeThePredictionOfPlainLeastSquares() {
        Matrix rows = noisy(run(rotation(1, 0.3), Matrix.columnOf(1, 0), 300), 0.05, 1);
        Matrix other = Matrix.of(300, 2, (i, j) -> j == 0 ? 300 + rows.get(i, j) : 1e-6 * rows.get(i, j));
        Matrix expected = fit("edmd(offset=true, start=20)", Trajectory.of(rows))
                .forecast(Trajectory.of(rows), 5)
                .states();
        Matrix found = fit("edmd(offset=true, start=20)", Trajectory.of(other))
                .forecast(Trajectory.of(other), 5)
                .states();
        assertClose(Matrix.of(5, 2, (i, j) -> j == 0 ? found.get(i, j) - 300 : 1e6 * found.get(i, j)), expected, 1e-4);
    }

    @Test
    void aStartThatCannotBeHadIsRefused() {
        Trajectory data = Trajectory.of(CLEAN);
        assertThatThrownBy(() -> fit("hdmd(delays=3, start=3)", data))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("the 4 rows");
        assertThatThrownBy(() -> fit("hdmd(delays=3, start=20000)", data))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("limit");
        Trajectory uneven = Trajectory.of(Matrix.columnOf(1, 2, 3, 4)).withTimes(new double[] {0, 1, 2.7, 3});
        assertThatThrownBy(() -> fit("optdmd(start=2)", uneven))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("uneven");
    }
}
