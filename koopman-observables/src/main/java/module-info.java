import dev.koopman.api.lifting.DecoderProvider;
import dev.koopman.api.lifting.ObservablesProvider;
import org.jspecify.annotations.NullMarked;

/** Dictionaries of observables, and the evaluators of saved kernels and networks. */
@NullMarked
module dev.koopman.observables {
    requires transitive dev.koopman.api;
    requires hipparchus.clustering;
    requires hipparchus.core;
    requires javaluator;
    requires static org.jspecify;

    exports dev.koopman.observables;

    provides ObservablesProvider with
            dev.koopman.observables.Custom.Provider,
            dev.koopman.observables.Delay.Provider,
            dev.koopman.observables.Fourier.Provider,
            dev.koopman.observables.Identity.Provider,
            dev.koopman.observables.Polynomial.Provider,
            dev.koopman.observables.Rbf.Provider,
            dev.koopman.observables.Standardize.Provider;
    provides DecoderProvider with
            dev.koopman.observables.FourierLifting.Decoder,
            dev.koopman.observables.KernelLifting.Decoder,
            dev.koopman.observables.NetworkLifting.Decoder,
            dev.koopman.observables.RbfLifting.Decoder;
}
