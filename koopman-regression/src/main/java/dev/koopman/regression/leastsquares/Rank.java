package dev.koopman.regression.leastsquares;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import java.util.Optional;

/**
 * A number of singular values to keep, or the wish to have it chosen by the optimal hard threshold.
 *
 * @param count the number, or 0 for the threshold
 */
public record Rank(int count) {
    public static final Rank OPTIMAL = new Rank(0);

    private static final ValueType<Integer> COUNT = ValueType.integerFrom(1);
    private static final Spec WORD = Spec.named("optimal");
    public static final ValueType<Rank> TYPE = ValueType.of(
            COUNT.description() + ", or optimal",
            spec -> ValueType.text()
                            .read(spec)
                            .filter("optimal"::equalsIgnoreCase)
                            .isPresent()
                    ? Optional.of(OPTIMAL)
                    : COUNT.read(spec).map(Rank::new),
            rank -> rank.isOptimal() ? WORD : COUNT.write(rank.count));

    /** Takes a number from a user. */
    public static Rank of(int count) {
        if (count < 1) {
            throw new SpecException("a rank must be " + TYPE.description() + ", not " + count);
        }
        return new Rank(count);
    }

    public boolean isOptimal() {
        return count == 0;
    }
}
