package dev.koopman.analytics.search.strategy;

import dev.koopman.api.error.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A regressor, as the few numbers that the automatic search varies.
 *
 * @param form the kind of regression
 * @param rank the singular values that a truncated one keeps
 * @param ridge the power of ten of the ridge for each row, or {@link #NO_RIDGE}
 * @param offset whether there is a constant observable
 */
record RegressorSettings(Form form, int rank, int ridge, boolean offset) {
    static final int NO_RIDGE = -9;

    enum Form {
        PLAIN,
        TRUNCATED,
        STABLE,
        BILINEAR,
        CONTINUOUS;

        String provider(int inputs) {
            return switch (this) {
                case PLAIN -> "edmd";
                case TRUNCATED -> inputs > 0 ? "dmdc" : "dmd";
                case STABLE -> "stable";
                case BILINEAR -> "bilinear";
                case CONTINUOUS -> "generator";
            };
        }
    }

    /** Clears what has no effect, so that equal regressors are equal records. */
    RegressorSettings {
        rank = form == Form.TRUNCATED ? rank : 0;
        ridge = Math.max(NO_RIDGE, Math.min(0, ridge));
    }

    RegressorSettings withForm(Form other, int newRank) {
        return new RegressorSettings(other, newRank, ridge, offset);
    }

    RegressorSettings withRidge(int power) {
        return new RegressorSettings(form, rank, power, offset);
    }

    /** Returns the argument for a power of ten of the ridge for each of so many rows. */
    static Optional<String> ridge(int power, int rows) {
        return power > NO_RIDGE
                ? Optional.of(
                        "ridge=" + Wording.exact(Double.parseDouble("1e" + (power + Math.round(Math.log10(rows))))))
                : Optional.empty();
    }

    String spec(int inputs, int rows) {
        List<String> arguments = new ArrayList<>();
        if (form == Form.TRUNCATED) {
            arguments.add("rank=" + (rank + inputs) + (inputs > 0 ? ", outputRank=" + rank : ""));
        }
        ridge(ridge, rows).ifPresent(arguments::add);
        if (offset) {
            arguments.add("offset=true");
        }
        return form.provider(inputs) + (arguments.isEmpty() ? "" : "(" + String.join(", ", arguments) + ")");
    }
}
