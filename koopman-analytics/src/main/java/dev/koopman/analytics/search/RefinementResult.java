package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.RefinementSchedule;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;

/**
 * What a {@link Refinement} gave. Errors are those of free runs on rows that were held out, in standard deviations of
 * the state, and are infinite where a run diverged. Immutable.
 */
public final class RefinementResult {
    private final KoopmanModel model;
    private final int horizon;
    private final double errorBefore;
    private final double errorAfter;

    RefinementResult(KoopmanModel model, RefinementSchedule schedule) {
        this.model = model;
        horizon = schedule.horizon().orElse(0);
        errorBefore = schedule.errorBefore();
        errorAfter = schedule.errorAfter();
    }

    /**
     * Returns the refined model or, where that was no better, the plain one with the warning {@code not-refined}. Either
     * has the path in its diagnostic {@code refinement}.
     */
    public KoopmanModel model() {
        return model;
    }

    /** Returns whether refinement lowered the validation error, and was kept. */
    public boolean isRefined() {
        return horizon > 0;
    }

    /** Returns the steps of the last horizon that was kept, or 0 if none was. */
    public int horizon() {
        return horizon;
    }

    /** Returns the validation error without refinement. */
    public double errorBefore() {
        return errorBefore;
    }

    /** Returns the validation error of the model that was kept. */
    public double errorAfter() {
        return errorAfter;
    }

    /** Returns a sentence for the user that says which model was kept, and why. */
    @Override
    public String toString() {
        return isRefined()
                ? "Refinement over " + Wording.count(horizon, "step") + " lowered the validation error from "
                        + Wording.number(errorBefore) + " to " + Wording.number(errorAfter) + ", and was kept."
                : "Refinement did not lower the validation error of " + Wording.number(errorBefore)
                        + ", and was not kept.";
    }
}
