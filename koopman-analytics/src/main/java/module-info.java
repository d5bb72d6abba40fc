import org.jspecify.annotations.NullMarked;

/** Validation, mode selection, residuals, search and refinement. */
@NullMarked
module dev.koopman.analytics {
    requires transitive dev.koopman.api;
    requires static org.jspecify;
}
