package dev.koopman.regression.latent;

import dev.koopman.linalg.optimize.NormalEquations;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * What keeps a fit from chasing its errors: a penalty on the parameters, and noise on the state. A run from a fitted start can follow
 * the rows along a path that is unstable, and from any other start the model is then useless. Under noise it cannot, if each run is made twice from the one start, with opposite noise. The pair's error is that without noise plus the response to the noise, so the fit gains nothing from knowing the noise. Immutable.
 */
final class Regulariser {
    /** One fixed sequence of random signs serves all runs, so that the sum of squares is a function. Its length is a prime. */
    private static final double[] SIGNS = new SplittableRandom(0)
            .ints(65_521, 0, 2)
            .mapToDouble(bit -> 2 * bit - 1)
            .toArray();

    private final double[] penalty;
    private final double[] centre;
    private final double[] noise;

    /**
     * Takes arrays that nobody changes.
     *
     * @param penalty the factor on each parameter's squared distance from the centre
     * @param noise the standard deviation of what is added to each entry of the state at each step
     */
    Regulariser(double[] penalty, double[] centre, double[] noise) {
        this.penalty = penalty;
        this.centre = centre;
        this.noise = noise;
    }

    /** Returns the one that changes nothing. */
    static Regulariser none(StateNetwork network) {
        return new Regulariser(new double[0], new double[0], new double[network.order()]);
    }

    /** Returns the signs of the noise under which each run is made. */
    int[] signs() {
        return Arrays.stream(noise).allMatch(size -> size == 0) ? new int[] {0} : new int[] {1, -1};
    }

    double penalty(double[] point) {
        double sum = 0;
        for (int j = 0; j < penalty.length; j++) {
            sum += penalty[j] * (point[j] - centre[j]) * (point[j] - centre[j]);
        }
        return sum;
    }

    void addPenalty(NormalEquations equations, double[] point) {
        double[] distances = new double[penalty.length];
        Arrays.setAll(distances, j -> point[j] - centre[j]);
        equations.addPenalty(penalty, distances);
    }

    /** Returns what is added to an entry of the state after a step of a run. */
    double noise(int run, int step, int entry) {
        return noise[entry] * SIGNS[(int) ((7919L * run + (long) step * noise.length + entry) % SIGNS.length)];
    }
}
