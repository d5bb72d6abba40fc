package dev.koopman.nn;

/** The best parameters at one horizon: by the loss on the held-out episodes or, without any, by the training loss. */
final class Checkpoint {
    private final int patience;
    private double[] parameters;
    private double loss = Double.POSITIVE_INFINITY;
    private int checksSince;

    Checkpoint(double[] start, int patience) {
        this.parameters = start.clone();
        this.patience = patience;
    }

    /** Keeps the parameters if they are the best so far, and returns whether there is patience left. */
    boolean offer(double[] candidate, double candidateLoss) {
        if (candidateLoss < loss) {
            parameters = candidate.clone();
            loss = candidateLoss;
            checksSince = 0;
            return true;
        }
        return ++checksSince < patience;
    }

    double[] parameters() {
        return parameters.clone();
    }

    double loss() {
        return loss;
    }
}
