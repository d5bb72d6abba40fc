package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.search.Solver.Form;
import dev.koopman.api.data.Schema;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Provider;
import dev.koopman.api.spec.Registry;
import java.util.Set;

/** The designs that the data's shape and the algorithms at hand allow. */
final class Space {
    /** More channels than this are a field, which is fitted in its leading subspace. */
    private static final int MOST_PLAIN_CHANNELS = 100;

    private static final int MOST_FEATURES = 800;
    private static final int MOST_STABLE_FEATURES = 150;
    private static final int MOST_FIELD_DELAYS = 2;
    private static final int MOST_FIELD_VALUES = 1 << 24;
    private static final int MOST_RANK = 200;

    /** A pass of this many multiplications takes a moment. */
    private static final double CHEAP = 2e9;

    final int states;
    final int inputs;
    final int mostDelays;

    private final Schema schema;
    private final int rows;
    private final int trainingRows;

    /** Takes the most rows that a model may start from, or 0 where the user has not said. */
    Space(Folds folds, int maxHistory) {
        schema = folds.sample().schema();
        states = schema.channels().state().size();
        inputs = schema.channels().inputs().size();
        rows = folds.sample().rows();
        trainingRows = folds.training(0).rows() - folds.training(0).pieces().size();
        int history = Math.min(
                maxHistory > 0 ? maxHistory : CrossValidation.STANDARD_HISTORY,
                CrossValidation.affordableHistory(folds));
        long affordable = isField()
                ? Math.min(MOST_FIELD_DELAYS, MOST_FIELD_VALUES / ((long) rows * states) - 1)
                : (mostFeatures() - states) / (states + inputs);
        mostDelays = isUneven() ? 0 : (int) Math.max(0, Math.min(history - 1, affordable));
    }

    boolean isField() {
        return states > MOST_PLAIN_CHANNELS || (states > trainingRows / 2 && states > 2);
    }

    boolean isUneven() {
        return schema.sampling() == Schema.Sampling.UNEVEN;
    }

    /** Returns the ordinary regression for this data. */
    Form plainForm() {
        return isUneven() ? Form.CONTINUOUS : Form.PLAIN;
    }

    int mostRank(Basis basis) {
        return (int) Math.min(Math.min(MOST_RANK, trainingRows - basis.delays()), features(basis));
    }

    double features(Basis basis) {
        return basis.features(states, inputs);
    }

    boolean isCheap(Design design) {
        return rows * Math.pow(predictors(design), 2) <= CHEAP;
    }

    boolean allows(Design design) {
        Basis basis = design.basis();
        Form form = design.solver().form();
        boolean fits = isField()
                ? basis.isLinear() && (form == Form.TRUNCATED || basis.delays() == 0) && form != Form.BILINEAR
                : predictors(design) <= Math.max(states, mostFeatures());
        boolean suits = switch (form) {
            case TRUNCATED -> design.solver().rank() >= 1 && design.solver().rank() <= mostRank(basis);
            case STABLE -> features(basis) <= MOST_STABLE_FEATURES;
            case BILINEAR -> inputs > 0;
            default -> true;
        };
        return fits
                && suits
                && basis.delays() <= mostDelays
                && (basis.isLinear() || basis.size() >= 2)
                && offers(RegressorProvider.class, form.provider(inputs), schema.needs())
                && offersObservables(basis.dictionary().provider)
                && (basis.delays() == 0 || offersObservables("delay"))
                && (!basis.scaled() || offersObservables("standardize"));
    }

    Choice choice(Design design, boolean refined) {
        return new Choice(
                design.basis().spec(states, inputs), design.solver().spec(inputs, rows), design.rollout(), refined);
    }

    private int mostFeatures() {
        return Math.min(MOST_FEATURES, trainingRows / 2);
    }

    private double predictors(Design design) {
        return features(design.basis()) * (design.solver().form() == Form.BILINEAR ? 1 + inputs : 1);
    }

    private boolean offersObservables(String name) {
        return offers(
                ObservablesProvider.class, name, schema.channels().complex() ? Set.of(Capability.COMPLEX) : Set.of());
    }

    private static <P extends Provider<?>> boolean offers(Class<P> service, String name, Set<Capability> needs) {
        return Registry.current()
                .find(service, name)
                .filter(provider -> provider.declaration().capabilities().containsAll(needs))
                .isPresent();
    }
}
