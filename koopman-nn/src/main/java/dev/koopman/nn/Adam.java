package dev.koopman.nn;

/** The running moments of Adam (Kingma and Ba, 2015). */
final class Adam {
    /** β₁ and β₂. A stage has only hundreds of steps, so the squares are averaged over 100, not the usual 1,000. */
    private static final double MEAN_DECAY = 0.9;

    private static final double SQUARE_DECAY = 0.99;

    private final double[] mean;
    private final double[] square;
    private int steps;

    Adam(int size) {
        mean = new double[size];
        square = new double[size];
    }

    /** Moves the parameters, each by about the rate at most. */
    void step(double[] parameters, double[] gradient, double rate) {
        steps++;
        double meanShare = 1 - Math.pow(MEAN_DECAY, steps);
        double squareShare = 1 - Math.pow(SQUARE_DECAY, steps);
        for (int i = 0; i < parameters.length; i++) {
            mean[i] += (1 - MEAN_DECAY) * (gradient[i] - mean[i]);
            square[i] += (1 - SQUARE_DECAY) * (gradient[i] * gradient[i] - square[i]);
            parameters[i] -= rate * mean[i] / meanShare / (Math.sqrt(square[i] / squareShare) + 1e-10);
        }
    }
}
