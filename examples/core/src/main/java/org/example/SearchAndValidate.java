package org.example;

import dev.koopman.analytics.checks.ModelChecks;
import dev.koopman.analytics.search.CrossValidation;
import dev.koopman.analytics.search.Search;
import dev.koopman.analytics.search.SearchResult;
import dev.koopman.analytics.search.Validation;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.systems.Duffing;
import java.util.Locale;

/** Lets the search choose a model of a stiffening spring, and tests it on episodes that had no part in the choice. */
public final class SearchAndValidate {
    private SearchAndValidate() {}

    public static void main(String[] args) {
        Experiment experiment = Experiment.of(Duffing.create().withAlpha(1))
                .withEpisodes(8)
                .withSteps(100)
                .withTimeStep(0.1)
                .withInput(InputSignal.random(3, 10))
                .withNoise(0.01);
        Trajectories train = experiment.withSeed(1).run();
        Trajectories test = experiment.withSeed(2).run();

        Validation linear = CrossValidation.create().run(Koopman.parse("identity", "edmd"), train);
        System.out.printf(Locale.ROOT, "validation error of a linear model: %.3f%n", linear.error());

        SearchResult result =
                Search.create().withCandidates(20).withMaxHistory(1).run(train);
        System.out.println("winner: " + result.winner().koopman());
        System.out.printf(
                Locale.ROOT, "its validation error: %.3f%n", result.validation().error());
        System.out.printf(
                Locale.ROOT,
                "its test nrmse: %.3f%n",
                result.model().score(test).nrmse());
        ModelChecks.onNewData(result.model(), test)
                .forEach(warning -> System.out.println("warning: " + warning.message()));
    }
}
