import org.jspecify.annotations.NullMarked;

/** Benchmark dynamical systems. */
@NullMarked
module dev.koopman.systems {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires hipparchus.core;
    requires hipparchus.ode;
    requires JTransforms;
    requires jdk.unsupported; // JTransforms needs it, and as an automatic module cannot say so.

    exports dev.koopman.systems;

    provides dev.koopman.api.system.SystemProvider with
            dev.koopman.systems.Burgers.Provider,
            dev.koopman.systems.Duffing.Provider,
            dev.koopman.systems.GinzburgLandau.Provider,
            dev.koopman.systems.KuramotoSivashinsky.Provider,
            dev.koopman.systems.Linear2d.Provider,
            dev.koopman.systems.Lorenz.Provider,
            dev.koopman.systems.RandomLinear.Provider,
            dev.koopman.systems.Reactor.Provider,
            dev.koopman.systems.Schroedinger.Provider,
            dev.koopman.systems.SlowManifold.Provider,
            dev.koopman.systems.Torus.Provider,
            dev.koopman.systems.VanDerPol.Provider;
}
