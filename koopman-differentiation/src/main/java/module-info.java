import org.jspecify.annotations.NullMarked;

/** Time derivatives of sampled data. */
@NullMarked
module dev.koopman.differentiation {
    requires static org.jspecify;
    requires transitive dev.koopman.api;

    exports dev.koopman.differentiation;

    provides dev.koopman.api.differentiation.DifferentiatorProvider with
            dev.koopman.differentiation.FiniteDifference.Provider,
            dev.koopman.differentiation.SavitzkyGolay.Provider;
}
