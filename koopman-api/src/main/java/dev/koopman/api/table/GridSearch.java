package dev.koopman.api.table;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Tries the ways to take times as even, from the simplest on. */
final class GridSearch {
    private GridSearch() {}

    /**
     * Returns the first grid that fits.
     *
     * @param steps a sorted sample of the steps
     * @param given the step that the user stated
     */
    static @Nullable Grid find(Times times, double[] steps, OptionalDouble given, boolean mayBeRounded) {
        double usual = Steps.usual(steps);
        if (Double.isNaN(usual)) {
            return null;
        }
        Grid even = Grid.of(times, new Explanation(usual, false, null));
        if (even.fits()) {
            return even;
        }
        Grid gapped = Grid.of(times, new Explanation(usual, true, null));
        if (!mayBeRounded || (gapped.fits() && given.isPresent() && gapped.allows(given.getAsDouble()))) {
            return gapped.fits() ? gapped : null;
        }
        Precision precision = times.gather(new Precision());
        Grid rounded = Grid.of(times, new Explanation(usual, false, precision));
        if (rounded.fits() && gapped.fits()) {
            boolean stated = given.isPresent() && rounded.allows(given.getAsDouble());
            return stated || Rhythm.isRegular(times, gapped) ? rounded : gapped;
        }
        if (rounded.fits() || gapped.fits()) {
            return rounded.fits() ? rounded : gapped;
        }
        double mean = Arrays.stream(steps)
                .filter(step -> step < 2.5 * usual)
                .average()
                .orElse(usual);
        Grid both = Grid.of(times, new Explanation(mean, true, precision));
        return both.fits() ? both : null;
    }
}
