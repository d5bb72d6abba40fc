import dev.koopman.api.fit.RegressorProvider;
import org.jspecify.annotations.NullMarked;

/** The DMD family of regressors. */
@NullMarked
module dev.koopman.regression {
    requires transitive dev.koopman.api;
    requires static org.jspecify;

    exports dev.koopman.regression;

    provides RegressorProvider with
            dev.koopman.regression.Dmd.Provider,
            dev.koopman.regression.Dmdc.Provider,
            dev.koopman.regression.Edmd.Provider,
            dev.koopman.regression.Edmdc.Provider,
            dev.koopman.regression.Hdmd.Provider,
            dev.koopman.regression.Hdmdc.Provider;
}
