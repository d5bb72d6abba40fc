package org.example;

import dev.koopman.analytics.modes.Pruning;
import dev.koopman.analytics.modes.ResidualDmd;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.observables.Polynomial;
import dev.koopman.regression.Edmd;
import dev.koopman.systems.SlowManifold;
import java.util.Locale;

/** Tells a system's modes from a dictionary's by their residuals, and prunes ten modes to the three that matter. */
public final class JudgeSpectrum {
    private JudgeSpectrum() {}

    public static void main(String[] args) {
        Experiment experiment = Experiment.of(SlowManifold.create())
                .withEpisodes(20)
                .withSteps(100)
                .withTimeStep(0.1);
        KoopmanModel model = Koopman.of(Polynomial.ofDegree(3), Edmd.create())
                .fit(experiment.withSeed(1).run());
        Trajectories heldOut = experiment.withSeed(2).run();

        double[] rates = model.spectrum().growthRates();
        double[] residuals = ResidualDmd.of(model, heldOut).residuals();
        for (int mode = 0; mode < rates.length; mode++) {
            System.out.printf(Locale.ROOT, "rate and residual: %8.4f  %.1e%n", rates[mode], residuals[mode]);
        }

        KoopmanModel pruned = Pruning.create().run(model, heldOut);
        for (double rate : pruned.spectrum().growthRates()) {
            System.out.printf(Locale.ROOT, "kept rate: %.6f%n", rate);
        }
    }
}
