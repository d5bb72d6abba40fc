import org.jspecify.annotations.NullMarked;

/** Time derivatives of sampled data. */
@NullMarked
module dev.koopman.differentiation {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires JTransforms;
    requires jdk.unsupported; // JTransforms needs it, and as an automatic module cannot say so.

    exports dev.koopman.differentiation;

    provides dev.koopman.api.differentiation.DifferentiatorProvider with
            dev.koopman.differentiation.FiniteDifference.Provider,
            dev.koopman.differentiation.SavitzkyGolay.Provider,
            dev.koopman.differentiation.Spectral.Provider,
            dev.koopman.differentiation.Spline.Provider,
            dev.koopman.differentiation.TrendFiltered.Provider;
}
