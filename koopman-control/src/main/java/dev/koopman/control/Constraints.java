package dev.koopman.control;

import dev.koopman.api.error.SpecException;
import java.util.Arrays;
import java.util.List;

/**
 * What a plan must respect.
 *
 * @param inputs hard bounds on each input
 * @param rates hard bounds on each input's change in one step; they hold zero
 * @param states soft bounds on each state channel
 * @param penalties for each state channel, the weight of its squared excess
 * @param measured the inputs that are not the controller's to move, and to which no bound applies
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, compared or handed out.
record Constraints(Bounds inputs, Bounds rates, Bounds states, double[] penalties, List<Integer> measured) {
    Constraints {
        if (Arrays.stream(rates.lower).anyMatch(end -> end > 0)
                || Arrays.stream(rates.upper).anyMatch(end -> end < 0)) {
            throw new SpecException("the bounds on an input's rate must let it stay as it is: lower ≤ 0 ≤ upper");
        }
        if (!Arrays.stream(penalties).allMatch(penalty -> penalty > 0 && Double.isFinite(penalty))) {
            throw new SpecException("the penalty on a state beyond its bounds must be a number above 0");
        }
    }

    static Constraints none(Plant plant) {
        return new Constraints(
                Bounds.none(plant.inputs),
                Bounds.none(plant.inputs),
                Bounds.none(plant.states),
                Vectors.filled(plant.states.size(), 1),
                List.of());
    }

    /** Returns the value nearest to a wanted one that may follow an input. Its bounds prevail over those on its rate. */
    double nearest(int input, double previous, double wanted) {
        return inputs.clamp(
                input, Math.max(previous + rates.lower[input], Math.min(previous + rates.upper[input], wanted)));
    }

    /** Returns whether an input can be within its bounds one step after having this value. */
    boolean canFollow(int input, double previous) {
        return previous + rates.lower[input] <= inputs.upper[input]
                && previous + rates.upper[input] >= inputs.lower[input];
    }
}
