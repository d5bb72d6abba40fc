package dev.koopman.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.analysis.ModeSelector;
import dev.koopman.api.analysis.ModeSelectorProvider;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.matrix.Complex;
import java.util.ArrayList;
import java.util.List;

/**
 * The contract of a {@link ModeSelector}: in every kind of model that it declares, it chooses modes that exist, keeps
 * conjugates together, and chooses the same again. A linear-algebra backend must be on the test path.
 */
public abstract class ModeSelectorContract extends Contract<ModeSelector> {
    /** Takes the specs to test. The models have one mode or three. */
    protected ModeSelectorContract(String... specs) {
        super(ModeSelectorProvider.class, ModeSelector::parse, specs);
    }

    @Override
    final void state(ModeSelector selector, ClaimList claims) {
        Fitted.ordinary().forEach((kind, source) -> {
            Fitted fitted = source.get();
            if (selector.capabilities().containsAll(fitted.unseen().schema().needs())) {
                claims.add("chooses whole modes of " + kind, () -> choosesWholeModes(selector, fitted));
                claims.add(
                        "repeats its choice in " + kind,
                        () -> assertArrayEquals(select(selector, fitted), select(selector, fitted)));
            }
        });
    }

    private static void choosesWholeModes(ModeSelector selector, Fitted fitted) {
        List<Complex> all = fitted.model().spectrum().eigenvalues();
        List<Complex> chosen = new ArrayList<>();
        for (int mode : select(selector, fitted)) {
            assertTrue(mode < all.size(), "it chose mode " + mode + ", counted from 0, of " + all.size());
            chosen.add(all.get(mode));
        }
        if (!fitted.model().schema().channels().complex()) {
            for (Complex value : chosen) {
                assertTrue(
                        chosen.stream()
                                .anyMatch(
                                        other -> other.minus(value.conjugate()).abs() < Closeness.ROUNDING),
                        "it chose " + value + " without its conjugate");
            }
        }
    }

    private static int[] select(ModeSelector selector, Fitted fitted) {
        return selector.select(fitted.model(), fitted.unseen(), Execution.standard())
                .modes();
    }
}
