package dev.koopman.analytics.search.strategy;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.search.strategy.RegressorSettings.Form;
import dev.koopman.api.data.Schema;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.model.ErrorScale;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Provider;
import dev.koopman.api.spec.Registry;
import java.util.Set;

/** The points that the data's shape and the algorithms at hand allow. */
public final class SearchSpace {

    private static final int MAX_FEATURES = 800;
    private static final int MAX_STABLE_FEATURES = 150;
    private static final int MAX_FIELD_DELAYS = 2;
    private static final int MAX_FIELD_VALUES = 1 << 24;
    private static final int MAX_RANK = 200;

    /** A pass of this many multiplications takes a moment. */
    private static final double CHEAP = 2e9;

    final int states;
    final int inputs;
    public final int maxDelays;

    private final Schema schema;
    private final int rows;
    private final int trainingRows;

    /** Takes the most rows that a model may start from. */
    public SearchSpace(Folds folds, int history) {
        schema = folds.sample().schema();
        states = schema.channels().state().size();
        inputs = schema.channels().inputs().size();
        rows = folds.sample().rows();
        trainingRows = folds.training(0).rows() - folds.training(0).segments().size();

        long affordable = isField()
                ? Math.min(MAX_FIELD_DELAYS, MAX_FIELD_VALUES / ((long) rows * states) - 1)
                : (maxFeatures() - states) / (states + inputs);
        maxDelays = isUneven() ? 0 : (int) Math.max(0, Math.min(history - 1, affordable));
    }

    /** A field, or a state too wide for its rows, is fitted in its leading subspace. */
    boolean isField() {
        return ErrorScale.isField(schema.channels()) || (states > trainingRows / 2 && states > 2);
    }

    boolean isUneven() {
        return schema.sampling() == Schema.Sampling.UNEVEN;
    }

    /** Returns the ordinary regression for this data. */
    Form plainForm() {
        return isUneven() ? Form.CONTINUOUS : Form.PLAIN;
    }

    int maxRank(ObservablesSettings observables) {
        return (int) Math.min(Math.min(MAX_RANK, trainingRows - observables.delays()), features(observables));
    }

    double features(ObservablesSettings observables) {
        return observables.features(states, inputs);
    }

    boolean isCheap(SearchPoint point) {
        return rows * Math.pow(predictors(point), 2) <= CHEAP;
    }

    boolean allows(SearchPoint point) {
        ObservablesSettings observables = point.observables();
        Form form = point.regressor().form();
        boolean fits = isField()
                ? observables.isLinear()
                        && (form == Form.TRUNCATED || observables.delays() == 0)
                        && form != Form.BILINEAR
                : predictors(point) <= Math.max(states, maxFeatures());
        boolean suits = switch (form) {
            case TRUNCATED -> point.regressor().rank() >= 1 && point.regressor().rank() <= maxRank(observables);
            case STABLE -> features(observables) <= MAX_STABLE_FEATURES;
            case BILINEAR -> inputs > 0;
            default -> true;
        };
        return fits
                && suits
                && observables.delays() <= maxDelays
                && (observables.isLinear() || observables.size() >= 2)
                && offers(RegressorProvider.class, form.provider(inputs), schema.needs())
                && offersObservables(observables.dictionary().provider)
                && (observables.delays() == 0 || offersObservables("delay"))
                && (!observables.scaled() || offersObservables("standardize"));
    }

    CandidateSpec spec(SearchPoint point, boolean refined) {
        return new CandidateSpec(
                point.observables().spec(states, inputs),
                point.regressor().spec(inputs, rows),
                point.rollout(),
                refined);
    }

    private int maxFeatures() {
        return Math.min(MAX_FEATURES, trainingRows / 2);
    }

    private double predictors(SearchPoint point) {
        return features(point.observables()) * (point.regressor().form() == Form.BILINEAR ? 1 + inputs : 1);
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
