package dev.koopman.tests.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Hold;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.Generator;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoldTest {
    private static final double STEP = 0.05;

    @ParameterizedTest
    @CsvSource({"generator(hold=linear), 0", "'bilinear(derivative=finite-difference, hold=linear)', 0.5"})
    void aLinearHoldRecoversASystemWhoseInputRamps(String regressor, double product) {
        double[] inputs = new Random(1).doubles(400, -1, 1).toArray();
        Trajectory data = oscillator(product, time -> {
            int row = Math.min(398, (int) (time / STEP));
            return inputs[row] + (time / STEP - row) * (inputs[row + 1] - inputs[row]);
        });

        KoopmanModel model = KoopmanModel.restore(
                Koopman.parse("identity", regressor).fit(data).save());

        // The corrected trapezoid rule is of fourth order: (2 × 0.05)⁴ = 1e-4, times a small constant.
        assertThat(model.a()
                        .minus(Matrix.of(new double[][] {{0, 1}, {-4, -0.4}}))
                        .norm())
                .isLessThan(1e-4);
        assertThat(model.b().get(1, 0)).isCloseTo(1, within(1e-4));
        model.dynamics().bilinear().forEach(n -> assertThat(n.get(1, 0)).isCloseTo(product, within(1e-4)));
        assertThat(model.score(data).nrmse()).isLessThan(1e-4);
    }

    @Test
    void aSmoothInputBiasesAConstantHoldAndIsWarnedOf() {
        Trajectory data = oscillator(0, time -> Math.sin(1.3 * time) + Math.sin(3.1 * time));
        KoopmanModel held = Koopman.parse("identity", "generator").fit(data);
        KoopmanModel ramped = Koopman.of(
                        Observables.parse("identity"), Generator.create().withHold(Hold.LINEAR))
                .fit(data);

        assertThat(Math.abs(held.spectrum().growthRates()[0] + 0.2)).isGreaterThan(0.01);
        assertThat(held.warnings())
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("hold=linear", "u1");
        assertThat(ramped.spectrum().growthRates()[0]).isCloseTo(-0.2, within(1e-3));
        assertThat(ramped.warnings()).isEmpty();
        assertThat(Koopman.parse("identity", "generator(hold=constant)")
                        .fit(data)
                        .warnings())
                .isEmpty();
    }

    @Test
    void stepsDoNotLookSmooth() {
        Trajectory data = oscillator(0, time -> Math.signum(Math.sin(1.3 * STEP * Math.floor(time / STEP + 1e-9))));

        assertThat(Koopman.parse("identity", "generator").fit(data).warnings()).isEmpty();
    }

    @Test
    void aHoldThatCannotApplyIsRefused() {
        Trajectory data = oscillator(0, Math::sin);

        assertThatThrownBy(
                        () -> Koopman.parse("identity", "bilinear(hold=linear)").fit(data))
                .hasMessageContaining("derivative");
        assertThatThrownBy(() -> Koopman.parse("identity", "generator(hold=linear)")
                        .withFeedthrough(true)
                        .fit(data))
                .hasMessageContaining("--feedthrough");
    }

    /** Integrates x″ = −4 x − 0.4 x′ + u + product · u x by the midpoint rule, in steps that are small enough for 1e-8. */
    private static Trajectory oscillator(double product, DoubleUnaryOperator input) {
        int pieces = 1000;
        double h = STEP / pieces;
        double[][] states = new double[400][];
        double[][] inputs = new double[400][];
        double x = 1;
        double v = 0;
        for (int row = 0; row < states.length; row++) {
            states[row] = new double[] {x, v};
            inputs[row] = new double[] {input.applyAsDouble(row * STEP)};
            for (int piece = 0; piece < pieces; piece++) {
                double u = input.applyAsDouble(row * STEP + (piece + 0.5) * h);
                double xHalf = x + h / 2 * v;
                double vHalf = v + h / 2 * (-4 * x - 0.4 * v + u + product * u * x);
                x += h * vHalf;
                v += h * (-4 * xHalf - 0.4 * vHalf + u + product * u * xHalf);
            }
        }
        return Trajectory.of(states).withInputs(inputs).withTimeStep(STEP);
    }
}
