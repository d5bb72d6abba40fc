package dev.koopman.testkit;

import static dev.koopman.testkit.Closeness.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The contract of a {@link DynamicalSystem}: its starts and rows have the sizes that it declares, a seed fixes the
 * data, flows share no state, each input acts and is not changed, the time step does not change the solution, and the
 * eigenvalues that it states are those of its data. The last two are not asked of a system that is itself random.
 */
public abstract class SystemContract extends Contract<DynamicalSystem> {
    private static final int STEPS = 4;

    /** Takes the specs to test. */
    protected SystemContract(String... specs) {
        super(SystemProvider.class, DynamicalSystem::parse, specs);
    }

    /**
     * Returns the error allowed in a state of size 1 after four of the default steps. The default, 1e-6, keeps the
     * integrator's error well below what a fit to the data can resolve.
     */
    protected double tolerance() {
        return 1e-6;
    }

    @Override
    final void state(DynamicalSystem system, ClaimList claims) {
        claims.add("gives finite rows of its channels", () -> hasItsSizes(system));
        claims.add("repeats its data for a seed", () -> {
            Experiment experiment =
                    Experiment.of(system).withRandomStarts().withSteps(STEPS).withSeed(7);
            assertClose(table(experiment), table(experiment), 0, "the second run's value");
        });
        claims.add("keeps its flows apart", () -> keepsFlowsApart(system));
        claims.add("has a solution that does not depend on the step", () -> isAFlowOrAMap(system));
        if (!system.channels().inputs().isEmpty()) {
            claims.add("answers to each input, and leaves it as it was", () -> answersToInputs(system));
        }
        if (!system.eigenvalues(system.defaultTimeStep()).isEmpty()) {
            claims.add("has the eigenvalues that it states", () -> hasItsEigenvalues(system));
        }
    }

    private static void hasItsSizes(DynamicalSystem system) {
        assertEquals(system.stateSize(), start(system).length, "the size of a random start");
        system.standardStart()
                .ifPresent(start -> assertEquals(system.stateSize(), start.length, "the size of the standard start"));
        assertTrue(system.defaultSteps() > 0, "the default number of steps is not above 0");
        Trajectories data =
                Experiment.of(system).withEpisodes(2).withSteps(STEPS).run();
        assertEquals(system.channels().state(), data.schema().channels().state());
        data.episodes().forEach(episode -> assertTrue(episode.states().isFinite(), "a value is not finite"));
    }

    private static void keepsFlowsApart(DynamicalSystem system) {
        double step = system.defaultTimeStep();
        double[] input = new double[system.channels().inputWidth()];
        double[] alone = advance(system, step, STEPS, input, 1);
        Flow first = system.flow(step, new SplittableRandom(1));
        Flow second = system.flow(step / 2, new SplittableRandom(2));
        double[] state = start(system);
        double[] other = system.randomStart(new SplittableRandom(2));
        for (int k = 0; k < STEPS; k++) {
            first.advance(state, input);
            second.advance(other, input);
        }
        assertArrayEquals(alone, measure(system, first, state), "a second flow changed the first one's state");
    }

    private void isAFlowOrAMap(DynamicalSystem system) {
        double step = system.defaultTimeStep();
        double[] input = new double[system.channels().inputWidth()];
        Arrays.fill(input, 0.3);
        double[] whole = advance(system, step, STEPS, input, 1);
        boolean map = Arrays.equals(whole, advance(system, step / 2, STEPS, input, 1));
        if (map) {
            assertEquals(List.of(), system.continuousEigenvalues(), "it ignores the time step, but states rates");
        } else if (!isRandom(system)) {
            assertClose(
                    Matrix.rowOf(advance(system, step / 2, 2 * STEPS, input, 1)),
                    Matrix.rowOf(whole),
                    tolerance(),
                    "against twice as many half steps, the state");
        }
    }

    private static void answersToInputs(DynamicalSystem system) {
        int width = system.channels().inputWidth();
        double[] free = advance(system, system.defaultTimeStep(), STEPS, new double[width], 1);
        for (int place = 0; place < width; place++) {
            double[] input = new double[width];
            input[place] = 0.5;
            double[] given = input.clone();
            double[] driven = advance(system, system.defaultTimeStep(), STEPS, given, 1);
            assertArrayEquals(input, given, "the flow changed the input");
            assertFalse(
                    Arrays.equals(free, driven),
                    system.channels().nameAt(system.channels().stateWidth() + place) + " has no effect");
        }
    }

    /** A sum of terms c λᵏ is wiped out by taking x(k + 1) − λ x(k) for each λ in turn. */
    private void hasItsEigenvalues(DynamicalSystem system) {
        if (isRandom(system)) {
            return;
        }
        double step = system.defaultTimeStep();
        int count = system.eigenvalues(step).size();
        // Over short steps every slow signal is nearly wiped out, so rows are taken as far apart as the rates allow.
        double fastest = system.eigenvalues(step).stream()
                .filter(value -> value.abs() > 0)
                .mapToDouble(value -> value.log().abs())
                .max()
                .orElse(1);
        int stride = (int) Math.max(1, Math.min(100, 2 / fastest));
        Matrix all = system.simulate(start(system), step, stride * (count + 1)).states();
        Matrix rest = all.selectRows(
                IntStream.rangeClosed(0, count + 1).map(k -> k * stride).toArray());
        double size = rest.norm();
        for (Complex value : system.eigenvalues(step)) {
            Complex factor = Complex.polar(Math.pow(value.abs(), stride), stride * value.arg());
            rest = rest.rowRange(1, rest.rows())
                    .minus(rest.rowRange(0, rest.rows() - 1).times(factor))
                    .times(1 / (1 + factor.abs()));
        }
        assertClose(0, rest.norm() / size, tolerance(), () -> "the share of the data that they do not explain");
    }

    private static boolean isRandom(DynamicalSystem system) {
        double[] input = new double[system.channels().inputWidth()];
        double step = system.defaultTimeStep();
        return !Arrays.equals(advance(system, step, STEPS, input, 1), advance(system, step, STEPS, input, 2));
    }

    /** Returns what is measured after some steps from one fixed start. */
    private static double[] advance(DynamicalSystem system, double step, int steps, double[] input, long seed) {
        Flow flow = system.flow(step, new SplittableRandom(seed));
        double[] state = start(system);
        for (int k = 0; k < steps; k++) {
            flow.advance(state, input);
        }
        return measure(system, flow, state);
    }

    private static double[] measure(DynamicalSystem system, Flow flow, double[] state) {
        double[] measured = new double[system.channels().stateWidth()];
        flow.measure(state, measured);
        return measured;
    }

    private static double[] start(DynamicalSystem system) {
        return system.randomStart(new SplittableRandom(1));
    }

    private static Matrix table(Experiment experiment) {
        return experiment.run().episodes().get(0).table();
    }
}
