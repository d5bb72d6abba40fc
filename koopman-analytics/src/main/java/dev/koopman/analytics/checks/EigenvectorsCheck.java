package dev.koopman.analytics.checks;

import dev.koopman.analytics.rounding.Cancellation;
import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.analysis.ModelCheck;
import dev.koopman.api.analysis.ModelCheckProvider;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Warns {@code parallel-modes} where, on the training data, lasting modes are far larger than the features that they add
 * up to. That is the condition of the eigenvectors in a form that no unit changes. Modes that die within the model's
 * history, such as the defective zeros of delayed inputs, are left alone.
 */
public final class EigenvectorsCheck extends DeclaredRecipe implements ModelCheck {
    /** A mode lasts if this share of it is left after as many steps as the model needs rows to start. */
    private static final double LASTING = 0.5;

    private static final Parameter<Double> LIMIT =
            Parameter.of("limit", ValueType.positive(), 1e3, "how many times larger than the features a mode may be");
    private static final Declaration DECLARATION = Declaration.of(
                    "eigenvectors", "whether the modes can be told apart", LIMIT)
            .supporting(Capability.values());

    private EigenvectorsCheck(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code eigenvectors}. */
    public static EigenvectorsCheck create() {
        return new EigenvectorsCheck(DECLARATION.defaults());
    }

    /** Returns this check with the largest ratio of a mode to the features that passes. */
    public EigenvectorsCheck withLimit(double limit) {
        return new EigenvectorsCheck(arguments().with(LIMIT, limit));
    }

    @Override
    public List<Warning> check(CheckContext context) {
        Optional<Matrix> features = Evidence.operands(context);
        if (features.isEmpty()) {
            return List.of();
        }
        KoopmanModel model = context.model();
        List<Complex> eigenvalues = model.spectrum().eigenvalues();
        int[] lasting = IntStream.range(0, eigenvalues.size())
                .filter(j -> Math.pow(eigenvalues.get(j).abs(), model.startRows()) > LASTING)
                .toArray();
        double[] ratios = new Cancellation(model, features.get())
                .inModes(lasting, context.execution().linearAlgebra());
        List<String> parallel = IntStream.range(0, lasting.length)
                .filter(k -> ratios[k] > arguments().get(LIMIT))
                .mapToObj(k -> Integer.toString(lasting[k] + 1))
                .toList();
        if (parallel.isEmpty()) {
            return List.of();
        }
        return List.of(new Warning(
                "parallel-modes",
                "some eigenvectors are nearly parallel (" + (parallel.size() == 1 ? "mode " : "modes ")
                        + Wording.list(parallel) + "), so those modes cancel each other and their shapes and amplitudes"
                        + " mean little. Simulation does not use them. To read the modes, prune the model or use fewer"
                        + " observables."));
    }

    /** Offers {@code eigenvectors} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ModelCheckProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, EigenvectorsCheck::new);
        }
    }
}
