import dev.koopman.api.fit.RegressorProvider;
import org.jspecify.annotations.NullMarked;

/** The DMD family of regressors. */
@NullMarked
module dev.koopman.regression {
    requires transitive dev.koopman.api;
    requires dev.koopman.linalg;
    requires static org.jspecify;

    exports dev.koopman.regression;

    provides RegressorProvider with
            dev.koopman.regression.Bilinear.Provider,
            dev.koopman.regression.Dmd.Provider,
            dev.koopman.regression.Dmdc.Provider,
            dev.koopman.regression.Edmd.Provider,
            dev.koopman.regression.Edmdc.Provider,
            dev.koopman.regression.Fbdmd.Provider,
            dev.koopman.regression.Generator.Provider,
            dev.koopman.regression.Havok.Provider,
            dev.koopman.regression.Hdmd.Provider,
            dev.koopman.regression.Hdmdc.Provider,
            dev.koopman.regression.Kdmd.Provider,
            dev.koopman.regression.Latent.Provider,
            dev.koopman.regression.Mpedmd.Provider,
            dev.koopman.regression.Naive.Provider,
            dev.koopman.regression.Optdmd.Provider,
            dev.koopman.regression.Pidmd.Provider,
            dev.koopman.regression.Stable.Provider,
            dev.koopman.regression.Subspace.Provider;
}
