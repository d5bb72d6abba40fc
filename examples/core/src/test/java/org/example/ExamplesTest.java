package org.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Tolerances are the last digit printed, unless a comment gives another reason. */
class ExamplesTest {
    @Test
    void fitAndPredictMatchesTheClosedForm() throws Exception {
        Printed printed = Printed.by(FitAndPredict::main);

        assertThat(printed.numbers("predicted after 100 steps"))
                .containsExactly(printed.numbers("exact"), within(2e-8));
        assertThat(printed.number("exact")).isCloseTo(0.8 * Math.exp(-0.5), within(1e-8));
    }

    @Test
    void fileToModelWarnsOfTheGapAndLearnsTheTank() throws Exception {
        Printed printed = Printed.by(FileToModel::main);

        assertThat(printed.text()).contains("warning: ").contains("missing");
        assertThat(printed.number("time step in seconds")).isEqualTo(60);
        assertThat(printed.number("level after 5 under pump 4")).isEqualTo(0.8 * 5 + 0.5 * 4);
    }

    @Test
    void judgeSpectrumKeepsTheThreeExactRates() throws Exception {
        Printed printed = Printed.by(JudgeSpectrum::main);

        assertThat(printed.numbers("rate and residual")).hasSize(2 * 10);
        assertThat(printed.numbers("kept rate")).containsExactly(new double[] {-0.05, -0.1, -1}, within(1e-6));
    }

    @Test
    void wideFieldFindsBothWaves() throws Exception {
        Printed printed = Printed.by(WideField::main);

        assertThat(printed.numbers("points and modes")).containsExactly(10_000, 4);
        assertThat(printed.numbers("frequency and growth rate"))
                .containsExactly(new double[] {0.5, 0, 1.3, -0.2}, within(2e-3));
    }

    @Test
    void controlStopsThePendulumAndOnlyMpcKeepsTheBound() throws Exception {
        Printed printed = Printed.by(Control::main);

        for (String controller : List.of("LQR", "MPC")) {
            assertThat(printed.numbers(controller + ", final angle and speed"))
                    .containsExactly(new double[] {0, 0}, within(0.03)); // Three times the sensor's noise.
        }
        assertThat(printed.number("MPC, largest torque")).isEqualTo(0.3);
        assertThat(printed.number("LQR, largest torque")).isGreaterThan(0.3);
    }

    @Test
    void searchAndValidateBeatsTheLinearModelTenfoldOnNewEpisodes() throws Exception {
        Printed printed = Printed.by(SearchAndValidate::main);

        assertThat(printed.number("its test nrmse"))
                .isLessThan(printed.number("validation error of a linear model") / 10);
    }

    @Test
    void streamingReadsEveryRowAndFollowsTheChange() throws Exception {
        Printed printed = Printed.by(Streaming::main);

        assertThat(printed.number("rows")).isEqualTo(2_000_000);
        assertThat(printed.number("decay")).isEqualTo(0.9);
        assertThat(printed.number("before the change")).isEqualTo(0.9);
        assertThat(printed.number("after the change")).isEqualTo(0.6);
    }

    @Test
    void continuousTimeFindsTheEquation() throws Exception {
        Printed printed = Printed.by(ContinuousTime::main);

        assertThat(printed.numbers("first row of A")).containsExactly(new double[] {-0.1, 2}, within(2e-4));
        assertThat(printed.numbers("second row of A")).containsExactly(new double[] {-2, -0.1}, within(2e-4));
        assertThat(printed.numbers("predicted at t = 12.34")).containsExactly(printed.numbers("exact"), within(2e-4));
    }

    @Test
    void arrowExchangeSimulatesWhatWasMeasured() throws Exception {
        Printed printed = Printed.by(ArrowExchange::main);

        assertThat(printed.number("last level, predicted"))
                .isNotZero()
                .isCloseTo(printed.number("last level, measured"), within(2e-8));
    }
}
