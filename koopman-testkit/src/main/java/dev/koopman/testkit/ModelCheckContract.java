package dev.koopman.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.analysis.ModelCheck;
import dev.koopman.api.analysis.ModelCheckProvider;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Spec;
import java.util.List;

/**
 * The contract of a {@link ModelCheck}: it runs without arguments, says nothing of an ordinary good model of any kind,
 * takes odd models and data without failing, and does speak of the fault that it is for. A linear-algebra backend must
 * be on the test path.
 */
public abstract class ModelCheckContract extends Contract<ModelCheck> {
    /** Takes the specs to test. */
    protected ModelCheckContract(String... specs) {
        super(ModelCheckProvider.class, ModelCheck::parse, specs);
    }

    /** Returns a model, with data if that is needed, that has the fault which the check looks for. */
    protected abstract CheckContext faulty();

    @Override
    final void state(ModelCheck check, ClaimList claims) {
        if (check.spec() instanceof Spec.Call call) {
            claims.add("runs with its defaults", () -> ModelCheck.parse(call.name()));
        }
        Fitted.ordinary()
                .forEach((kind, source) -> claims.add("says nothing of " + kind, () -> {
                    Fitted fitted = source.get();
                    KoopmanModel model = fitted.model();
                    assertEquals(List.of(), check.check(CheckContext.of(model)), "without data");
                    assertEquals(
                            List.of(),
                            check.check(CheckContext.ofTrainingData(model, fitted.training())),
                            "on its data");
                    assertEquals(List.of(), check.check(CheckContext.ofNewData(model, fitted.unseen())), "on new data");
                }));
        claims.add("takes odd models and data", () -> takesOddities(check));
        claims.add("warns of its fault", () -> {
            List<Warning> warnings = check.check(faulty());
            assertFalse(warnings.isEmpty(), "it said nothing");
            assertWellFormed(warnings);
            assertEquals(warnings, check.check(faulty()), "the second time");
        });
    }

    /** The models were not fitted, so they have no diagnostics and no counts. */
    private static void takesOddities(ModelCheck check) {
        Matrix jordan = Matrix.of(new double[][] {{1, 1}, {0, 1}});
        List<Matrix> tables =
                List.of(Matrix.rowOf(1, 2), Matrix.zeros(20, 2), Matrix.of(20, 2, (i, j) -> i == 0 ? 1 : Double.NaN));
        for (Matrix a : List.of(Matrix.zeros(2, 2), jordan, Matrix.diagonal(-1e3, 1e-3))) {
            KoopmanModel model = KoopmanModel.of(Dynamics.discrete(a), 1);
            assertWellFormed(check.check(CheckContext.of(model)));
            for (Matrix table : tables) {
                assertWellFormed(check.check(CheckContext.ofTrainingData(model, Trajectory.of(table))));
                assertWellFormed(check.check(CheckContext.ofNewData(model, Trajectory.of(table))));
            }
        }
    }

    private static void assertWellFormed(List<Warning> warnings) {
        for (Warning warning : warnings) {
            assertTrue(
                    warning.code().matches("[a-z0-9]+(-[a-z0-9]+)*"),
                    "the code \"" + warning.code() + "\" is not in lower case with hyphens");
            assertFalse(warning.message().isBlank(), "the warning " + warning.code() + " has no message");
        }
    }
}
