package dev.koopman.api.model;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import java.util.Arrays;

/** Advances continuous dynamics over any time, by a Taylor series in short pieces. One thread's. */
final class ContinuousLaw {
    private static final int MOST_TERMS = 30;
    private static final int MOST_PIECES = 10_000_000;

    private final Law law;
    private final double[] vector;
    private final double[] term;
    private final double[] image;
    private final double[] input;
    private final double[] change;
    private final double[] noInput;
    private final double[] fromRamp;
    private final double[] unforced;

    ContinuousLaw(Law law) {
        this.law = law;
        vector = new double[law.vectorLength];
        term = new double[law.width];
        image = new double[law.width];
        input = new double[law.inputWidth];
        change = new double[law.inputWidth];
        noInput = new double[law.inputWidth];
        fromRamp = new double[law.width];
        unforced = new double[law.width];
    }

    /** The input goes straight from {@code first} to {@code last}, which are the same where it is held. */
    void advance(double[] z, double[] first, double[] last, double duration) {
        // Within a piece the norm of the generator times the time is at most 1, so the series does not cancel.
        double pieces = Math.max(1, Math.ceil(Math.max(law.rate(first), law.rate(last)) * duration));
        if (!(pieces <= MOST_PIECES)) {
            throw new NumericalException(
                    "the dynamics are too fast to follow over a time of " + Wording.number(duration));
        }
        boolean ramps = !Arrays.equals(first, last);
        for (int piece = 0; piece < pieces; piece++) {
            for (int i = 0; i < input.length; i++) {
                change[i] = (last[i] - first[i]) / pieces;
                input[i] = first[i] + piece * change[i];
            }
            System.arraycopy(z, 0, term, 0, z.length);
            Arrays.fill(fromRamp, 0);
            boolean changing = true;
            for (int order = 1; order <= MOST_TERMS && changing; order++) {
                law.apply(term, input, order == 1, vector, image);
                changing = ramps && addRamp(z, order == 1);
                double factor = duration / pieces / order;
                for (int j = 0; j < z.length; j++) {
                    term[j] = factor * image[j];
                    changing |= z[j] + term[j] != z[j];
                    z[j] += term[j];
                }
            }
        }
    }

    /**
     * The change of the input over a piece acts on each term of the series one order later than the input itself. This adds
     * its effect on the term before to the image, and returns whether that on the present term is more than rounding.
     */
    private boolean addRamp(double[] z, boolean affine) {
        for (int j = 0; j < z.length; j++) {
            image[j] += fromRamp[j];
        }
        law.apply(term, change, affine, vector, fromRamp);
        law.apply(term, noInput, false, vector, unforced);
        boolean matters = false;
        for (int j = 0; j < z.length; j++) {
            fromRamp[j] -= unforced[j];
            matters |= image[j] + fromRamp[j] != image[j];
        }
        return matters;
    }

    /** Returns dz/dt. */
    double[] derivative(double[] z, double[] u) {
        law.apply(z, u, true, vector, image);
        return image.clone();
    }
}
