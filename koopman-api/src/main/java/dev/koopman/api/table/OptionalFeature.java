package dev.koopman.api.table;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;

/** What options may ask for that not every source, and not every kind of table, can give. */
public enum OptionalFeature {
    INTERPOLATION("--missing interpolate"),
    HOLDING("--missing hold"),
    RESAMPLING("--resample"),
    UNEVEN_TIMES("--uneven-times"),
    PAIRS("--next-state"),
    MODEL("forModel"),
    EMPTY_STATE("withEmptyState(true)");

    private final String option;

    OptionalFeature(String option) {
        this.option = option;
    }

    /** Refuses options that ask for one of these features, with its name and then the reason. */
    public static void refuse(TableOptions options, String reason, OptionalFeature... features) {
        for (OptionalFeature feature : features) {
            if (feature.isIn(options)) {
                throw new SpecException(feature.option + " " + reason);
            }
        }
    }

    /** Refuses the options that only rows in sequence can honour. */
    public static void refuseForPairs(TableOptions options) {
        refuse(
                options,
                "does not go with snapshot pairs, which are no sequence",
                INTERPOLATION,
                HOLDING,
                RESAMPLING,
                UNEVEN_TIMES);
    }

    private boolean isIn(TableOptions options) {
        return switch (this) {
            case INTERPOLATION -> options.missing() == TableOptions.Missing.INTERPOLATE;
            case HOLDING -> options.missing() == TableOptions.Missing.HOLD;
            case RESAMPLING -> options.resample().isPresent();
            case UNEVEN_TIMES -> options.unevenTimes();
            case PAIRS -> !options.nextState().isEmpty();
            case MODEL -> options.model().isPresent();
            case EMPTY_STATE -> options.emptyState();
        };
    }
}
