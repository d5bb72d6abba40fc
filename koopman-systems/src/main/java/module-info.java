import org.jspecify.annotations.NullMarked;

/** Benchmark dynamical systems. */
@NullMarked
module dev.koopman.systems {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires hipparchus.core;
    requires hipparchus.ode;

    exports dev.koopman.systems;

    provides dev.koopman.api.system.SystemProvider with
            dev.koopman.systems.Duffing.Provider,
            dev.koopman.systems.Lorenz.Provider,
            dev.koopman.systems.SlowManifold.Provider,
            dev.koopman.systems.VanDerPol.Provider;
}
