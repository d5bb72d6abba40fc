package dev.koopman.tests.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.testkit.Contract;
import dev.koopman.testkit.DataFormatContract;
import dev.koopman.testkit.DifferentiatorContract;
import dev.koopman.testkit.ModeSelectorContract;
import dev.koopman.testkit.ModelCheckContract;
import dev.koopman.testkit.ObservablesContract;
import dev.koopman.testkit.RegressorContract;
import dev.koopman.testkit.SystemContract;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each contract passes a sound algorithm, and fails it at the right claim once it has a fault. */
class BrokenImplementationsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "too-few, gives a finite value",
        "too-many, gives a finite value",
        "same-names, gives a finite value",
        "other-tiles, lifts tiles",
        "present-input, reads its history",
        "idle-history, reads its history",
        "memory, reads its history",
        "false-copy, gives the copies",
        "false-constant, gives the copies",
        "false-gradient, pulls back",
        "overwritten-gradient, pulls back",
        "unseeded, repeats its fit",
        "changes-window, leaves its input",
        "shared-scratch, is safe on several threads",
        "learns-unsaved, survives saving",
        "falsely-complex, 'gives a finite value for each name, on complex'"
    })
    void observables(String fault, String claim) throws IOException {
        check(new ObservablesContract(spec(fault)) {}, BrokenObservables.Provider.class, claim);
    }

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "shrinks, recovers a linear system",
        "transposes, recovers a linear system",
        "drops-inputs, recovers it with inputs",
        "conjugates, recovers it with complex data",
        "joins-episodes, recovers it with snapshot pairs",
        "ignores-weights, recovers it with weights",
        "ignores-times, recovers it with uneven times",
        "unseeded, repeats its fit",
        "unsaved, gives a model that survives saving",
        "divides-by-zero, gives a model or a clear error"
    })
    void regressors(String fault, String claim) throws IOException {
        check(new RegressorContract(spec(fault)) {}, BrokenRegressor.Provider.class, claim);
    }

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "first-order, differentiates smooth signals",
        "ignores-times, differentiates them at uneven times",
        "biased, finds no slope",
        "needs-more-rows, works on the fewest rows",
        "unseeded, repeats its result",
        "looks-further, looks no further",
        "changes-times, leaves the times"
    })
    void differentiators(String fault, String claim) throws IOException {
        check(new DifferentiatorContract(spec(fault)) {}, BrokenDifferentiator.Provider.class, claim);
    }

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "short-start, gives finite rows",
        "unseeded, repeats its data",
        "shared-step, keeps its flows apart",
        "euler, has a solution that does not depend",
        "deaf, answers to each input",
        "changes-input, answers to each input",
        "false-rate, has the eigenvalues"
    })
    void systems(String fault, String claim) throws IOException {
        check(new SystemContract(spec(fault)) {}, BrokenSystem.Provider.class, claim);
    }

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "beyond, chooses whole modes",
        "half-a-pair, chooses whole modes",
        "unseeded, repeats its choice"
    })
    void modeSelectors(String fault, String claim) throws IOException {
        check(new ModeSelectorContract(spec(fault)) {}, BrokenAnalysis.Selector.class, claim);
    }

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "cries-wolf, says nothing of",
        "needs-a-fit, takes odd models",
        "silent, warns of its fault",
        "bad-code, warns of its fault"
    })
    void modelChecks(String fault, String claim) throws IOException {
        ModelCheckContract contract = new ModelCheckContract(spec(fault)) {
            @Override
            protected CheckContext faulty() {
                return CheckContext.of(KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(2)), 1));
            }
        };
        check(contract, BrokenAnalysis.Check.class, claim);
    }

    @ParameterizedTest
    @CsvSource({
        "none, ''",
        "dotted, names its endings",
        "greedy, recognises its files",
        "rounds, reads values back",
        "no-rewind, reads again",
        "scribbles, leaves the file",
        "trusts-the-file, meets a damaged file"
    })
    void dataFormats(String fault, String claim) throws IOException {
        check(new DataFormatContract(spec(fault)) {}, BrokenFormat.Provider.class, claim);
    }

    private static String spec(String fault) {
        return "broken(fault=\"" + fault + "\")";
    }

    private void check(Contract<?> contract, Class<?> provider, String claim) throws IOException {
        List<String> failures = Faults.failures(contract, provider, claim, folder);
        if (claim.isEmpty()) {
            assertThat(failures).isEmpty();
        } else {
            assertThat(failures)
                    .isNotEmpty()
                    .allSatisfy(message ->
                            assertThat(message).startsWith(contract.specs().get(0) + " breaks the claim \"" + claim));
        }
    }
}
