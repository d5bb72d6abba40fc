package dev.koopman.control;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MpcTest {
    private static final Cost COST = Cost.of(1, 0.1);

    @Property(seed = "1", tries = 12)
    void withoutBoundsAndWithTheRiccatiCostItEqualsLqr(@ForAll long seed) {
        Random random = new Random(seed);
        KoopmanModel model = Models.random(4, 2, random);
        Cost cost = Cost.of(Matrix.diagonal(1, 2, 0, 3), Matrix.of(new double[][] {{2, 1}, {1, 1}}))
                .withSetPoint(1, 0, -1, 2)
                .withDiscount(random.nextBoolean() ? 1 : 0.9);
        double[] state = random.doubles(4).toArray();

        Plan plan = Mpc.of(model, cost, 1 + random.nextInt(8))
                .withRiccatiTerminalCost()
                .controller()
                .step(state);

        assertThat(plan.input()).containsExactly(Lqr.of(model, cost).input(state), within(1e-9));
    }

    @Test
    void itEqualsLqrWithDelaysAndWithAConstant() {
        KoopmanModel constant =
                Koopman.parse("standardize | polynomial(degree=1)", "edmdc").fit(Models.springData(3));
        for (KoopmanModel model : List.of(Models.delayedSpring(), constant)) {
            int channels = model.c().rows();
            Cost cost = COST.withSetPoint(Arrays.copyOf(new double[] {4, 3}, channels));
            MpcController mpc = Mpc.of(model, cost, 5).withRiccatiTerminalCost().controller();
            LqrController lqr = Lqr.of(model, cost).controller();
            Random random = new Random(1);
            for (int step = 0; step < 5; step++) {
                double[] state = random.doubles(channels).toArray();
                assertThat(mpc.step(state).input()).containsExactly(lqr.step(state), within(1e-8));
            }
        }
    }

    @Property(seed = "1", tries = 20)
    void warmStartedPlansMeetTheOptimalityConditionsOfTheSimulatedCost(@ForAll long seed) {
        Random random = new Random(seed);
        KoopmanModel model = Models.random(3, 2, random);
        double[][] reference = Models.gaussian(4, 3, random).toArray();
        // No few steps at these rates lead from bound to bound, so the multipliers are unique.
        MpcController controller = Mpc.of(model, COST, 6)
                .withInputBounds(-0.4, 0.4)
                .withRateBounds(-0.3, 0.237)
                .withStateBounds(new double[] {-0.5}, new double[] {0.5, POSITIVE_INFINITY, 1}, 20)
                .controller();
        double[] previous = {0.013, -0.027};
        for (int step = 0; step < 4; step++) {
            double[] state = random.doubles(3, -2, 2).toArray();
            controller.applied(previous);

            Plan plan = controller.step(state, reference);

            assertThat(plan.status()).isEqualTo(Plan.Status.OPTIMAL);
            assertOptimal(plan.inputs().transpose().toColumnMajor(), previous, inputs -> {
                double cost = 0.1 * Arrays.stream(inputs).map(u -> u * u).sum();
                double[] x = state;
                for (int k = 0; k < 6; k++) {
                    x = model.predict(x, inputs[2 * k], inputs[2 * k + 1]);
                    double[] upper = {0.5, POSITIVE_INFINITY, 1};
                    for (int i = 0; i < 3; i++) {
                        double excess = Math.max(0, Math.max(-0.5 - x[i], x[i] - upper[i]));
                        cost += Math.pow(x[i] - reference[Math.min(k, 3)][i], 2) + 20 * excess * excess;
                    }
                }
                return cost;
            });
        }
    }

    @Test
    void boundsThatCoincideWithWholeStepsOfTheRateAreMetTogether() {
        Plan plan = Mpc.of(Models.SPRING, Cost.of(1, 1e-4), 12)
                .withInputBounds(-1, 1)
                .withRateBounds(-0.25, 0.25)
                .controller()
                .step(new double[] {0, 0}, new double[][] {{100, 100}});

        assertThat(plan.status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(plan.inputs().rowRange(0, 6).column(0))
                .containsExactly(new double[] {0.25, 0.5, 0.75, 1, 1, 1}, within(1e-8));
    }

    @Test
    void aWarmStartTakesFewerIterationsToTheSamePlan() {
        Mpc mpc = Mpc.of(Models.SPRING, Cost.of(1, 0.001), 30).withInputBounds(-0.5, 0.5);
        MpcController warm = mpc.controller();
        double[] next =
                Models.SPRING.predict(new double[] {5, 0}, warm.step(5, 0).input());

        Plan started = warm.step(next);
        Plan cold = mpc.controller().step(next);

        assertThat(started.inputs().minus(cold.inputs()).norm()).isLessThan(1e-9);
        assertThat(4 * started.iterations()).isLessThan(cold.iterations());
    }

    @Test
    void anIterationLimitIsReportedAndTheInputsStayWithinTheirLimits() {
        Plan plan = Mpc.of(Models.SPRING, Cost.of(1, 0.001), 30)
                .withInputBounds(-0.5, 0.5)
                .withRateBounds(-0.125, 0.125)
                .withIterations(1)
                .controller()
                .step(50, 0);

        assertThat(plan.status()).isEqualTo(Plan.Status.ITERATION_LIMIT);
        double previous = 0;
        for (double input : plan.inputs().column(0)) {
            assertThat(input).isBetween(-0.5, 0.5).isBetween(previous - 0.125, previous + 0.125);
            previous = input;
        }
    }

    @Test
    void anInputThatCannotReturnToItsBoundsInTimeIsInfeasibleAndGivesTheNearestBound() {
        MpcController controller = Mpc.of(Models.SPRING, COST, 10)
                .withInputBounds(-1, 1)
                .withRateBounds(-0.1, 0.1)
                .controller();
        controller.applied(3);

        Plan plan = controller.step(1, 1);

        assertThat(plan.status()).isEqualTo(Plan.Status.INFEASIBLE);
        assertThat(plan.input()).containsExactly(1);
        assertThat(controller.step(1, 1).status()).isEqualTo(Plan.Status.OPTIMAL);
    }

    @Test
    void aStateBoundIsKeptWhereItCanBeAndItsExcessIsReportedWhereNot() {
        MpcController controller = Mpc.of(Models.SPRING, Cost.of(1, 0.01).withSetPoint(1, 0), 30)
                .withInputBounds(-5, 5)
                .withRiccatiTerminalCost()
                .withStateBounds(new double[] {-POSITIVE_INFINITY}, new double[] {POSITIVE_INFINITY, 0.2}, 1e6)
                .controller();
        double[] state = {0, 0};
        double fastest = 0;
        for (int step = 0; step < 200; step++) {
            Plan plan = controller.step(state);
            state = Models.SPRING.predict(state, plan.input());
            assertThat(plan.states().row(0)).containsExactly(state, within(1e-9));
            fastest = Math.max(fastest, state[1]);
        }

        assertThat(fastest).isCloseTo(0.2, within(1e-4));
        assertThat(state).containsExactly(new double[] {1, 0}, within(1e-5));
        // The hardest braking leaves the speed at 0.9 · 2 − 0.1 · 5.
        assertThat(controller.step(0, 2).stateExcess()).containsExactly(new double[] {0, 1.3 - 0.2}, within(1e-8));
    }

    @Test
    void aReferenceWithTheRiccatiCostIsReachedWhereItNeedsNoInput() {
        KoopmanModel mass = Models.linear(new double[][] {{1, 0.1}, {0, 1}}, new double[][] {{0}, {0.1}});
        MpcController controller =
                Mpc.of(mass, COST, 3).withRiccatiTerminalCost().controller();

        assertThat(controller.step(new double[] {1, 1}, new double[][] {{4, 0}}).input())
                .containsExactly(Lqr.of(mass, COST.withSetPoint(4, 0)).input(1, 1), within(1e-9));
    }

    @Test
    void aBilinearModelIsLinearisedAboutEachMeasuredState() {
        List<Matrix> n = List.of(Matrix.rowOf(2));
        Dynamics discrete =
                Dynamics.discrete(Matrix.rowOf(0.9), Matrix.rowOf(1)).withBilinear(n);
        Dynamics continuous = Dynamics.continuous(Matrix.rowOf(Math.log(0.9)), Matrix.rowOf(1))
                .withBilinear(n);
        for (Dynamics law : List.of(discrete, continuous)) {
            MpcController controller = Mpc.of(KoopmanModel.of(law, 1), COST, 1).controller();
            for (double x : new double[] {1, -2}) {
                double b = (1 + 2 * x) * (law.isContinuous() ? (0.9 - 1) / Math.log(0.9) : 1);

                assertThat(controller.step(x).input()[0]).isCloseTo(-b * 0.9 * x / (b * b + 0.1), within(1e-12));
            }
        }
    }

    @Test
    void aSetPointThatNeedsMoreInputThanIsAllowedIsReported() {
        Mpc mpc = Mpc.of(Models.SPRING, COST.withSetPoint(1, 0), 5);

        assertThat(mpc.withInputBounds(-3, 3).warnings()).isEmpty();
        assertThat(mpc.withInputBounds(-1, 1).warnings())
                .extracting(Warning::code)
                .containsExactly("set-point-out-of-reach");
    }

    @Test
    void aHorizonOverWhichTheModelOutgrowsTheArithmeticIsRefused() {
        KoopmanModel model = Models.linear(new double[][] {{2}}, new double[][] {{1}});

        assertThatThrownBy(() -> Mpc.of(model, COST, 60).controller())
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("shorten the horizon");
    }

    /** Checks that the plan is feasible, and that the active bounds balance the gradient with multipliers of one sign. */
    private static void assertOptimal(double[] plan, double[] previous, ToDoubleFunction<double[]> cost) {
        int size = plan.length;
        Matrix units = Matrix.identity(size);
        Matrix normals = Matrix.zeros(size, 0);
        List<Double> gradient = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            Matrix unit = units.columnRange(k, k + 1);
            double change = plan[k] - (k < 2 ? previous[k] : plan[k - 2]);
            assertThat(plan[k]).isBetween(-0.4, 0.4);
            assertThat(change).isBetween(-0.3 - 1e-15, 0.237 + 1e-15);
            if (Math.abs(plan[k]) > 0.4 - 1e-8) {
                normals = normals.beside(unit.times(Math.signum(plan[k])));
            }
            if (change < -0.3 + 1e-8 || change > 0.237 - 1e-8) {
                Matrix normal = k < 2 ? unit : unit.minus(units.columnRange(k - 2, k - 1));
                normals = normals.beside(normal.times(Math.signum(change)));
            }
            double above = cost.applyAsDouble(
                    Matrix.columnOf(plan).plus(unit.times(1e-6)).column(0));
            double below = cost.applyAsDouble(
                    Matrix.columnOf(plan).minus(unit.times(1e-6)).column(0));
            gradient.add((above - below) / 2e-6);
        }
        Matrix descent = Matrix.of(size, 1, (i, j) -> -gradient.get(i));
        Matrix multipliers =
                LinearAlgebra.standard().leastSquares(normals, descent).coefficients();
        // The differences of the cost carry its rounding error over their step.
        double tolerance = 1e-8 * cost.applyAsDouble(plan);
        assertThat(normals.times(multipliers).minus(descent).norm()).isLessThan(tolerance);
        assertThat(IntStream.range(0, multipliers.rows()).mapToObj(i -> multipliers.get(i, 0)))
                .isNotEmpty()
                .allMatch(multiplier -> multiplier > -tolerance);
    }
}
