package dev.koopman.api.timeline;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Tries the ways to take times as even, from the simplest on. */
final class SpacingDetector {
    private SpacingDetector() {}

    /**
     * Returns the first grid that fits.
     *
     * @param steps a sorted sample of the steps
     * @param given the step that the user stated
     */
    static @Nullable EvenGridFit find(Times times, double[] steps, OptionalDouble given, boolean mayBeRounded) {
        double usual = StepSample.usual(steps);
        if (Double.isNaN(usual)) {
            return null;
        }
        EvenGridFit even = EvenGridFit.of(times, new SpacingHypothesis(usual, false, null));
        if (even.fits()) {
            return even;
        }
        EvenGridFit gapped = EvenGridFit.of(times, new SpacingHypothesis(usual, true, null));
        if (!mayBeRounded || (gapped.fits() && given.isPresent() && gapped.allows(given.getAsDouble()))) {
            return gapped.fits() ? gapped : null;
        }
        TimePrecision precision = times.gather(new TimePrecision());
        EvenGridFit rounded = EvenGridFit.of(times, new SpacingHypothesis(usual, false, precision));
        if (rounded.fits() && gapped.fits()) {
            boolean stated = given.isPresent() && rounded.allows(given.getAsDouble());
            return stated || GapRegularity.isRegular(times, gapped) ? rounded : gapped;
        }
        if (rounded.fits() || gapped.fits()) {
            return rounded.fits() ? rounded : gapped;
        }
        double mean = Arrays.stream(steps)
                .filter(step -> step < 2.5 * usual)
                .average()
                .orElse(usual);
        EvenGridFit both = EvenGridFit.of(times, new SpacingHypothesis(mean, true, precision));
        return both.fits() ? both : null;
    }
}
