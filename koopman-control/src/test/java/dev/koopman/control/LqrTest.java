package dev.koopman.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LqrTest {
    private static final Cost UNIT = Cost.of(1, 1);

    @Test
    void theGainOfAnIntegratorIsTheInverseOfTheGoldenRatio() {
        Lqr lqr = Lqr.of(Models.linear(new double[][] {{1}}, new double[][] {{1}}), UNIT);

        assertThat(lqr.gain().get(0, 0)).isCloseTo((Math.sqrt(5) - 1) / 2, within(1e-14));
        assertThat(lqr.closedLoopEigenvalues().get(0).real()).isCloseTo((3 - Math.sqrt(5)) / 2, within(1e-14));
    }

    @Property(seed = "1", tries = 15)
    void theGainIsTheLimitOfTheDifferenceEquationAndTheResidualIsRounding(@ForAll long seed) {
        Random random = new Random(seed);
        KoopmanModel model = Models.random(5, 2, random);
        Matrix root = Models.gaussian(3, 5, random);
        Matrix q = root.transpose().times(root);

        Lqr lqr = Lqr.of(model, Cost.of(q, Matrix.identity(2).times(0.3)));

        assertThat(lqr.gain()
                        .minus(Models.iteratedGain(model.a(), model.b(), q, 0.3))
                        .norm())
                .isLessThan(1e-10);
        assertThat(lqr.riccatiResidual()).isLessThan(1e-14);
    }

    @Test
    void anInputThatCostsNextToNothingGivesTheLimitOfTheDifferenceEquation() {
        for (double size : new double[] {1e8, 1e9, 1e10, 1e12}) {
            KoopmanModel model = Models.linear(new double[][] {{0.5, 1}, {-1, 0.5}}, new double[][] {{size}, {size}});

            Matrix expected = Models.iteratedGain(model.a(), model.b(), Matrix.identity(2), 1);

            assertThat(Lqr.of(model, UNIT).gain().minus(expected).norm()).isLessThan(1e-9 * expected.norm());
        }
    }

    @Test
    void aDiscountGivesTheGainOfAShrunkenModelAndMayLeaveAGrowingMode() {
        KoopmanModel model = Models.linear(new double[][] {{0.5, 1}, {0, 1.1}}, new double[][] {{1}, {0}});
        Matrix expected = Models.iteratedGain(model.a().times(0.8), model.b().times(0.8), Matrix.identity(2), 1);

        Lqr lqr = Lqr.of(model, UNIT.withDiscount(0.64));

        assertThat(lqr.gain().minus(expected).norm()).isLessThan(1e-12);
        assertThat(lqr.warnings()).extracting(Warning::code).containsExactly("closed-loop-unstable");
        assertThatThrownBy(() -> Lqr.of(model, UNIT.withDiscount(0.9))).hasMessageContaining("eigenvalue 1.1 grows");
    }

    @Test
    void aModelThatNoInputMovesGetsNoGain() {
        assertThat(Lqr.of(Models.linear(new double[][] {{1}}, new double[][] {{0}}), UNIT)
                        .input(3))
                .containsExactly(0);
    }

    @Test
    void aChangeOfUnitsChangesNoInput() {
        KoopmanModel model = Models.random(3, 1, new Random(2));
        double[] unit = {1e-7, 1, 1e8};
        KoopmanModel scaled = model.withDynamics(Dynamics.discrete(
                model.a().scaleRows(unit).scaleColumns(1e7, 1, 1e-8),
                model.b().scaleRows(unit).times(1e-6)));
        Cost cost = Cost.diagonal(new double[] {1e14, 1, 1e-16}, new double[] {1e-12});

        assertThat(Lqr.of(scaled, cost).input(unit)[0] * 1e-6)
                .isCloseTo(Lqr.of(model, UNIT).input(1, 1, 1)[0], within(1e-10));
    }

    @Test
    void aGrowingModeThatTheCostDoesNotSeeIsMirroredIntoTheUnitCircle() {
        KoopmanModel model = Models.linear(new double[][] {{2, 0}, {0, 0.1}}, new double[][] {{1}, {1}});

        Lqr lqr = Lqr.of(model, Cost.diagonal(new double[] {0, 1}, new double[] {1}));

        assertThat(lqr.closedLoopEigenvalues().get(0).real()).isCloseTo(0.5, within(1e-10));
    }

    @Test
    void persistentModesThatNoInputReachesAreFedForwardInAnyCoordinates() {
        // An integrator that is pushed by a constant, which makes a Jordan block, and by an undamped wave.
        Matrix a = Matrix.of(new double[][] {{1, 0.5, 0.3, 0}, {0, 1, 0, 0}, {0, 0, 0.8, 0.6}, {0, 0, -0.6, 0.8}});
        Matrix b = Matrix.columnOf(1, 0, 0, 0);
        Matrix turn = LinearAlgebra.standard()
                .qr(Models.gaussian(4, 4, new Random(3)))
                .q();
        KoopmanModel model =
                KoopmanModel.of(Dynamics.discrete(turn.times(a).times(turn.transpose()), turn.times(b)), 1);

        Lqr lqr = Lqr.of(model, UNIT);

        assertThat(lqr.gain()
                        .times(turn)
                        .minus(Models.iteratedGain(a, b, Matrix.identity(4), 1))
                        .norm())
                .isLessThan(1e-10);
        assertThat(lqr.riccatiResidual()).isLessThan(1e-13);
    }

    @Test
    void aGrowingModeThatNoInputReachesIsRefusedByItsEigenvalue() {
        KoopmanModel real = Models.linear(new double[][] {{0.5, 1}, {0, 1.25}}, new double[][] {{1}, {0}});
        KoopmanModel repeated = Models.linear(new double[][] {{1.5, 0}, {0, 1.5}}, new double[][] {{1}, {1}});
        KoopmanModel wave = Models.linear(
                new double[][] {{0.5, 1, 0}, {0, 0.9, 1.2}, {0, -1.2, 0.9}}, new double[][] {{1}, {0}, {0}});

        assertThatThrownBy(() -> Lqr.of(real, UNIT))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("cannot be stabilised", "eigenvalue 1.25 grows");
        assertThatThrownBy(() -> Lqr.of(repeated, UNIT)).hasMessageContaining("eigenvalue 1.5 grows");
        assertThatThrownBy(() -> Lqr.of(wave, UNIT)).hasMessageContaining("0.9 ± 1.2i (modulus 1.5)");
    }

    @Test
    void aConstantFeatureAndAnOffsetInTheReadoutChangeNoInput() {
        double expected = Lqr.of(Models.SPRING, UNIT.withSetPoint(1, 0)).input(-1, 2)[0];

        for (String observables : List.of("polynomial(degree=1)", "standardize | polynomial(degree=1)")) {
            KoopmanModel model = Koopman.parse(observables, "edmdc").fit(Models.springData(300));
            Lqr lqr = Lqr.of(model, UNIT.withSetPoint(301, 300));

            assertThat(lqr.restInput()[0]).isCloseTo(2, within(1e-8));
            assertThat(lqr.input(299, 302)[0]).isCloseTo(expected, within(1e-8));
            assertThat(lqr.warnings()).isEmpty();
            assertThat(Lqr.of(model, UNIT).warnings()).extracting(Warning::code).contains("set-point-outside-data");
        }
    }

    @Test
    void aSetPointThatCannotBeHeldMovesToTheNearestThatCan() {
        Lqr weighed = Lqr.of(Models.SPRING, UNIT.withSetPoint(1, 5));
        Lqr ignored = Lqr.of(
                Models.SPRING,
                Cost.diagonal(new double[] {1, 0}, new double[] {1}).withSetPoint(1, 5));

        assertThat(weighed.restState()).containsExactly(new double[] {1, 0}, within(1e-9));
        assertThat(weighed.warnings()).extracting(Warning::code).containsExactly("set-point-moved");
        assertThat(ignored.restState()).containsExactly(new double[] {1, 0}, within(1e-9));
        assertThat(ignored.warnings()).isEmpty();
    }

    @Test
    void aKnownEquilibriumLeavesNoOffsetUnderAWrongModel() {
        KoopmanModel wrong = Models.linear(new double[][] {{1, 0.1}, {-0.3, 0.9}}, new double[][] {{0}, {0.1}});
        Lqr lqr = Lqr.of(wrong, UNIT.withEquilibrium(new double[] {1, 0}, new double[] {2}));

        double[] state = {0, 0};
        for (int step = 0; step < 600; step++) {
            state = Models.SPRING.predict(state, lqr.input(state));
        }

        assertThat(state).containsExactly(new double[] {1, 0}, within(1e-9));
    }

    @Test
    void aModelOnPastOutputsAndInputsActsAsFeedbackOfTheWholeState() {
        Lqr delayed = Lqr.of(Models.delayedSpring(), UNIT.withSetPoint(1));
        Lqr whole = Lqr.of(
                Models.SPRING,
                Cost.diagonal(new double[] {1, 0}, new double[] {1}).withSetPoint(1, 0));
        Trajectory data = Models.springData(0);
        LqrController controller =
                delayed.controller(Trajectory.of(data.states().columnRange(0, 1))
                        .withInputs(data.inputs())
                        .rowRange(0, 10));

        double[] state = data.state(10);
        for (int step = 0; step < 20; step++) {
            double input = controller.step(state[0])[0];
            assertThat(input).isCloseTo(whole.input(state)[0], within(1e-8));
            if (step % 2 == 0) {
                input = 0.25;
                controller.applied(input);
            }
            state = Models.SPRING.predict(state, input);
        }
        assertThatThrownBy(() -> delayed.input(1))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("delays");
    }

    @Test
    void aContinuousModelIsDiscretisedAtItsStep() {
        Matrix a = Matrix.of(new double[][] {{0, 1}, {0, 0}});
        KoopmanModel model = KoopmanModel.of(Dynamics.continuous(a, Matrix.columnOf(0, 1)), 0.5);
        Matrix expected = Models.iteratedGain(
                Matrix.identity(2).plus(a.times(0.5)), Matrix.columnOf(0.125, 0.5), Matrix.identity(2), 1);

        assertThat(Lqr.of(model, UNIT).gain().minus(expected).norm()).isLessThan(1e-12);
    }

    @Test
    void aBilinearModelIsLinearisedAboutTheSetPoint() {
        // x′ = x / 2 + u + u x / 2 rests at x = 1 under u = 1 / 3.
        Dynamics law = Dynamics.discrete(Matrix.rowOf(0.5), Matrix.rowOf(1)).withBilinear(List.of(Matrix.rowOf(0.5)));

        Lqr lqr = Lqr.of(KoopmanModel.of(law, 1), UNIT.withSetPoint(1));

        assertThat(lqr.restInput()[0]).isCloseTo(1.0 / 3, within(1e-10));
        assertThat(lqr.gain().get(0, 0))
                .isCloseTo(
                        Models.iteratedGain(Matrix.rowOf(2.0 / 3), Matrix.rowOf(1.5), Matrix.identity(1), 1)
                                .get(0, 0),
                        within(1e-10));
    }

    @Test
    void aFieldOfManyChannelsIsControlledThroughItsFewCoordinates() {
        Matrix shapes = LinearAlgebra.standard()
                .qr(Models.gaussian(60, 2, new Random(4)))
                .q();
        Trajectory data = Models.springData(0);
        KoopmanModel model = Koopman.parse("identity", "dmdc(rank=3, outputRank=2)")
                .fit(Trajectory.of(data.states().times(shapes.transpose())).withInputs(data.inputs()));

        Lqr lqr = Lqr.of(model, UNIT.withSetPoint(shapes.column(0)));

        assertThat(lqr.input(shapes.column(1))[0])
                .isCloseTo(Lqr.of(Models.SPRING, UNIT.withSetPoint(1, 0)).input(0, 1)[0], within(1e-8));
    }
}
