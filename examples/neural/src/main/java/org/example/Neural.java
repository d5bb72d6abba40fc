package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.nn.Nndmd;
import dev.koopman.systems.SlowManifold;
import java.util.Locale;

/** Learns three observables of the slow manifold with a network, in place of a dictionary. */
public final class Neural {
    private Neural() {}

    public static void main(String[] args) {
        Experiment experiment = Experiment.of(SlowManifold.create().withMu(-0.1))
                .withEpisodes(40)
                .withSteps(10)
                .withTimeStep(0.5);
        Nndmd network = Nndmd.create().withLatent(3).withLookahead(4).withIterations(100);
        KoopmanModel model = Koopman.of(network).fit(experiment.withSeed(1).run());

        for (double rate : model.spectrum().growthRates()) {
            System.out.printf(Locale.ROOT, "growth rate: %.3f%n", rate);
        }
        System.out.println("exact: -0.1 -0.2 -1");
        double error = model.score(experiment.withSeed(2).run()).rmse();
        System.out.printf(Locale.ROOT, "rmse on new episodes: %.4f%n", error);
    }
}
