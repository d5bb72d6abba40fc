package dev.koopman.analytics.checks;

import dev.koopman.analytics.rounding.Cancellation;
import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.analysis.ModelCheck;
import dev.koopman.api.analysis.ModelCheckProvider;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Warns {@code ill-conditioned} where the features are nearly dependent on the training data and A leans on their
 * differences. A fit that a ridge or a truncation has tamed passes, however dependent its features.
 */
public final class ConditioningCheck extends DeclaredRecipe implements ModelCheck {
    /** A leans on differences where its terms are this many times larger than their sum. */
    private static final double LEANING = 1e4;

    private static final Parameter<Double> LIMIT = Parameter.of(
            "limit",
            ValueType.positive(),
            1e6,
            "the largest condition number of the features, each scaled to unit norm");
    private static final Declaration DECLARATION = Declaration.of(
                    "conditioning", "whether the fit rests on tiny differences between features", LIMIT)
            .supporting(Capability.values());

    private ConditioningCheck(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code conditioning}. */
    public static ConditioningCheck create() {
        return new ConditioningCheck(DECLARATION.defaults());
    }

    /** Returns this check with the largest condition number that passes. */
    public ConditioningCheck withLimit(double limit) {
        return new ConditioningCheck(arguments().with(LIMIT, limit));
    }

    @Override
    public List<Warning> check(CheckContext context) {
        Optional<Matrix> sampled = Evidence.operands(context);
        if (sampled.isEmpty()) {
            return List.of();
        }
        Matrix features = sampled.get();
        double cancellation = new Cancellation(context.model(), features).inOperator();
        if (cancellation <= LEANING || Evidence.isRankDeficient(context)) {
            return List.of();
        }
        double[] norms = features.columnNorms();
        int[] used = IntStream.range(0, norms.length).filter(j -> norms[j] > 0).toArray();
        double[] values = context.execution()
                .linearAlgebra()
                .svd(features.selectColumns(used)
                        .scaleColumns(Arrays.stream(used)
                                .mapToDouble(j -> 1 / norms[j])
                                .toArray()))
                .values();
        double condition = values[0] / values[values.length - 1];
        if (condition <= arguments().get(LIMIT)) {
            return List.of();
        }
        return List.of(new Warning(
                "ill-conditioned",
                "the features are nearly dependent on this data (condition number " + Evidence.rough(condition)
                        + "), and A has terms " + Evidence.rough(cancellation)
                        + " times larger than their sum, so it magnifies noise and fails off the data."
                        + " Start the observables with standardize, use fewer of them, or add a ridge."));
    }

    /** Offers {@code conditioning} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ModelCheckProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, ConditioningCheck::new);
        }
    }
}
