package dev.koopman.systems;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.system.Flow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Advances a field by {@linkplain ExponentialStep exponential steps}. Each is the time step halved some number of times,
 * so that few sets of weights are needed, and is accepted when it agrees with two of half its length.
 */
final class ExponentialFlow implements Flow {
    /** The most by which one step and two halves may differ, as a share of the field. The halves are 15 times closer. */
    private static final double TOLERANCE = 1e-8;

    /** A step twice as long has about 32 times the error. */
    private static final double ROOM_TO_DOUBLE = 40;

    /** A field that needs steps of 2⁻⁴⁰ of the time step is blowing up. */
    private static final int MAX_HALVINGS = 40;

    private final FourierField field;
    private final List<Complex> rates;
    private final double timeStep;
    private final List<ExponentialStep> steps = new ArrayList<>();
    private final double[] waves;
    private final double[] coarse;
    private final double[] middle;
    private final double[] fine;
    private final double[] firstStage;
    private final double[] stage;
    private final double[] startTerm;
    private final double[] term;
    private int halvings;

    ExponentialFlow(FourierField field, DoubleFunction<Complex> linearRate, double timeStep) {
        this.field = field;
        this.timeStep = timeStep;
        rates = IntStream.range(0, field.points())
                .mapToObj(wave -> linearRate.apply(field.wavenumber(wave)))
                .toList();
        int size = 2 * field.points();
        waves = new double[size];
        coarse = new double[size];
        middle = new double[size];
        fine = new double[size];
        firstStage = new double[size];
        stage = new double[size];
        startTerm = new double[size];
        term = new double[size];
    }

    @Override
    public void advance(double[] state, double[] input) {
        field.toWaves(state, waves);
        long left = 1L << halvings;
        while (left > 0) {
            Progress.checkInterrupt();
            double error = attempt();
            if (error <= TOLERANCE) {
                System.arraycopy(fine, 0, waves, 0, waves.length);
                field.keepReal(waves);
                left--;
                if (error * ROOM_TO_DOUBLE < TOLERANCE && halvings > 0 && left % 2 == 0) {
                    halvings--;
                    left /= 2;
                }
            } else if (halvings < MAX_HALVINGS) {
                halvings++;
                left *= 2;
            } else {
                throw new NumericalException("the field grows without bound");
            }
        }
        field.toState(waves, state);
    }

    /** Takes two half steps into {@code fine}, and returns their relative distance from one whole step, or NaN. */
    private double attempt() {
        while (steps.size() < halvings + 2) {
            steps.add(new ExponentialStep(rates, Math.scalb(timeStep, -steps.size())));
        }
        field.nonlinearTerm(waves, startTerm);
        step(steps.get(halvings), waves, coarse);
        step(steps.get(halvings + 1), waves, middle);
        field.nonlinearTerm(middle, startTerm);
        step(steps.get(halvings + 1), middle, fine);
        double difference = 0;
        double size = Double.MIN_NORMAL;
        for (int at = 0; at < fine.length; at++) {
            difference += (fine[at] - coarse[at]) * (fine[at] - coarse[at]);
            size += fine[at] * fine[at];
        }
        return Double.isFinite(size) ? Math.sqrt(difference / size) : Double.NaN;
    }

    /** Takes one step from waves whose nonlinear term is in {@code startTerm}. */
    private void step(ExponentialStep weights, double[] from, double[] to) {
        combine(to, weights.growth, from, weights.startPush, startTerm);
        combine(firstStage, weights.halfGrowth, from, weights.halfPush, startTerm);

        field.nonlinearTerm(firstStage, term);
        add(to, weights.middlePush, term);
        combine(stage, weights.halfGrowth, from, weights.halfPush, term);

        field.nonlinearTerm(stage, term);
        add(to, weights.middlePush, term);
        for (int at = 0; at < term.length; at++) {
            term[at] = 2 * term[at] - startTerm[at];
        }
        combine(stage, weights.halfGrowth, firstStage, weights.halfPush, term);

        field.nonlinearTerm(stage, term);
        add(to, weights.endPush, term);
    }

    private static void combine(double[] sum, double[] growth, double[] waves, double[] push, double[] term) {
        Arrays.fill(sum, 0);
        add(sum, growth, waves);
        add(sum, push, term);
    }

    private static void add(double[] sum, double[] weights, double[] waves) {
        for (int at = 0; at < sum.length; at += 2) {
            sum[at] += weights[at] * waves[at] - weights[at + 1] * waves[at + 1];
            sum[at + 1] += weights[at] * waves[at + 1] + weights[at + 1] * waves[at];
        }
    }
}
