package dev.koopman.api.model;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;

/** Advances continuous dynamics over any time with the input held, by a Taylor series in short pieces. One thread's. */
final class ContinuousLaw {
    private static final int MOST_TERMS = 30;
    private static final int MOST_PIECES = 10_000_000;

    private final Law law;
    private final double[] vector;
    private final double[] term;
    private final double[] image;

    ContinuousLaw(Law law) {
        this.law = law;
        vector = new double[law.vectorLength];
        term = new double[law.width];
        image = new double[law.width];
    }

    void advance(double[] z, double[] u, double duration) {
        // Within a piece the norm of the generator times the time is at most 1, so the series does not cancel.
        double pieces = Math.max(1, Math.ceil(law.rate(u) * duration));
        if (!(pieces <= MOST_PIECES)) {
            throw new NumericalException(
                    "the dynamics are too fast to follow over a time of " + Wording.number(duration));
        }
        for (int piece = 0; piece < pieces; piece++) {
            System.arraycopy(z, 0, term, 0, z.length);
            boolean changing = true;
            for (int order = 1; order <= MOST_TERMS && changing; order++) {
                law.apply(term, u, order == 1, vector, image);
                double factor = duration / pieces / order;
                changing = false;
                for (int j = 0; j < z.length; j++) {
                    term[j] = factor * image[j];
                    changing |= z[j] + term[j] != z[j];
                    z[j] += term[j];
                }
            }
        }
    }

    /** Returns dz/dt. */
    double[] derivative(double[] z, double[] u) {
        law.apply(z, u, true, vector, image);
        return image.clone();
    }
}
