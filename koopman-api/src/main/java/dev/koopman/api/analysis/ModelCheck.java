package dev.koopman.api.analysis;

import dev.koopman.api.error.Warning;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.List;

/**
 * One test of whether a model and its data can be trusted. The command line runs every registered check, with its
 * defaults, after each fit and score; a program does so with {@code ModelChecks}, in {@code koopman-analytics}. So a
 * check must be cheap, take any model, and say nothing of an ordinary good one.
 */
public interface ModelCheck extends Recipe {
    /** Makes the check that a spec such as {@code training-range(margin=0.5)} names. */
    static ModelCheck parse(String spec) {
        return Registry.current().create(ModelCheckProvider.class, Spec.parse(spec));
    }

    /** Returns what is amiss and what to do, in plain words. It returns nothing where it has too little to judge by. */
    List<Warning> check(CheckContext context);
}
