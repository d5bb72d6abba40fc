package dev.koopman.testkit;

import static dev.koopman.testkit.Closeness.assertClose;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Capability;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * The contract of a {@link Regressor}: it recovers a linear system from exact data, with each {@link Capability} that
 * it declares, and refuses the others; a fit repeats; the model survives saving; and poor data gives a model or a clear
 * error. A linear-algebra backend, such as {@code koopman-linalg}, must be on the test path.
 *
 * <p>A system counts as recovered when each of its eigenvalues is among the model's, and the model predicts an episode
 * that it has not seen. So the model may be continuous in time, and may have delays or coordinates of its own. A
 * regressor that insists on inputs gets them in every claim.
 */
public abstract class RegressorContract extends Contract<Regressor> {
    private static final int PREDICTED_ROWS = 10;

    /** Takes the specs to test. */
    protected RegressorContract(String... specs) {
        super(RegressorProvider.class, Regressor::parse, specs);
    }

    /**
     * Returns the A of x(k + 1) = A x(k) + B u(k). A method for a structure gives a matrix that has it, and one that
     * differentiates may give a slower system. The default is 3 × 3, stable and not normal.
     *
     * @param complex whether the data is to be complex
     */
    protected Matrix operator(boolean complex) {
        return LinearSystem.standardOperator(complex);
    }

    /** Returns the eigenvalues of A that the model must have: by default all. A method that truncates gives fewer. */
    protected List<Complex> eigenvalues(Matrix a) {
        return LinearAlgebra.standard().eigenvalues(a);
    }

    /** Returns the observables to fit with. The default is the state itself. */
    protected Observables observables() {
        return LinearSystem.STATE;
    }

    /** Returns the number of episodes to fit to, each from a random start. The default is 4. */
    protected int episodes() {
        return 4;
    }

    /** Returns the rows in each episode. The default is 40. */
    protected int rows() {
        return 40;
    }

    /**
     * Returns how far a one-step eigenvalue may be from the true one. The default, 1e-8, is the square root of the
     * rounding error: what a method that is exact on exact data keeps, even through the normal equations.
     */
    protected double tolerance() {
        return 1e-8;
    }

    /**
     * Returns how far a prediction up to 10 steps ahead may be from a state of size 1. The default is 30 times the
     * {@link #tolerance()}: each step adds an error of about that for each of three channels.
     */
    protected double predictionTolerance() {
        return 3 * PREDICTED_ROWS * tolerance();
    }

    @Override
    final void state(Regressor regressor, ClaimList claims) {
        Koopman recipe = Koopman.of(observables(), regressor);
        Set<Capability> plain = insistsOnInputs(regressor) ? Set.of(Capability.INPUTS) : Set.of();
        claims.add("recovers a linear system", () -> recovers(recipe, plain));
        for (Capability capability : Capability.values()) {
            Set<Capability> with = EnumSet.of(capability);
            with.addAll(plain);
            if (!regressor.capabilities().contains(capability)) {
                claims.addRefusal(capability, () -> recipe.fit(data(with)));
            } else if (!plain.contains(capability)) {
                claims.add("recovers it with " + capability.description(), () -> recovers(recipe, with));
            }
        }
        Set<Capability> together = EnumSet.of(Capability.INPUTS, Capability.COMPLEX, Capability.WEIGHTS);
        together.retainAll(regressor.capabilities());
        if (together.size() > 1) {
            claims.add("recovers it with several of those at once", () -> recovers(recipe, together));
        }
        claims.add(
                "repeats its fit",
                () -> assertClose(
                        recipe.fit(data(plain)).dynamics().stacked(),
                        recipe.fit(data(plain)).dynamics().stacked(),
                        0,
                        "the second fit's operator"));
        claims.add("gives a model that survives saving", () -> survivesSaving(recipe, plain));
        claims.add("gives a model or a clear error for poor data", () -> takesPoorData(recipe, plain));
    }

    private boolean insistsOnInputs(Regressor regressor) {
        try {
            regressor.requireSuitable(data(Set.of()).schema());
            return false;
        } catch (DataException refusal) {
            return regressor.capabilities().contains(Capability.INPUTS);
        }
    }

    private void recovers(Koopman recipe, Set<Capability> with) {
        KoopmanModel model = recipe.fit(data(with));
        // Uneven data has a step of the model's own choosing, so the comparison goes through the rates.
        boolean uneven = with.contains(Capability.UNEVEN_TIMES);
        List<Complex> found = uneven
                ? model.spectrum().continuousEigenvalues().stream()
                        .map(rate -> rate.times(LinearSystem.TIME_STEP).exp())
                        .toList()
                : model.spectrum().eigenvalues();
        for (Complex expected : eigenvalues(system(with).a())) {
            double miss = found.stream()
                    .mapToDouble(value -> value.minus(expected).abs())
                    .min()
                    .orElseThrow();
            assertTrue(
                    miss <= tolerance(),
                    () -> "the eigenvalue " + expected + " is missed by " + Wording.number(miss) + " among " + found);
        }
        if (!uneven) {
            Trajectory unseen = unseen(model, with);
            assertClose(unseen.states(), model.simulate(unseen).states(), predictionTolerance(), "the prediction");
        }
    }

    private void survivesSaving(Koopman recipe, Set<Capability> with) {
        KoopmanModel model = recipe.fit(data(with));
        Trajectory unseen = unseen(model, with);
        assertClose(
                model.simulate(unseen).states(),
                KoopmanModel.restore(model.save()).simulate(unseen).states(),
                0,
                "the restored model's prediction");
    }

    private void takesPoorData(Koopman recipe, Set<Capability> with) {
        Trajectory episode = system(with).episode(rows(), false, new SplittableRandom(4));
        Matrix table = episode.table();
        Map<String, Matrix> poor = new LinkedHashMap<>();
        poor.put("two rows", table.rowRange(0, 2));
        poor.put("a channel of zeros", Matrix.of(rows(), table.columns(), (i, j) -> j == 0 ? 0 : table.get(i, j)));
        poor.put("a repeated channel", Matrix.of(rows(), table.columns(), (i, j) -> table.get(i, j == 1 ? 0 : j)));
        poor.put("nothing but zeros", Matrix.zeros(rows(), table.columns()));
        poor.forEach((fault, values) -> {
            try {
                Trajectory data = Trajectory.of(episode.schema(), values);
                assertTrue(recipe.fit(data).simulate(data).states().isFinite(), fault + " gave predictions of NaN");
            } catch (KoopmanException refusal) {
                // The pipeline's own words for a result that is NaN or of the wrong size.
                assertFalse(
                        refusal.getMessage()
                                .startsWith(
                                        "the regressor " + recipe.regressor().spec() + " gave"),
                        fault + ": " + refusal.getMessage());
            } catch (RuntimeException crash) {
                throw new AssertionError(fault + " gave " + crash, crash);
            }
        });
    }

    private LinearSystem system(Set<Capability> with) {
        Matrix a = operator(with.contains(Capability.COMPLEX));
        return new LinearSystem(
                with.contains(Capability.COMPLEX) ? a.toComplex() : a, with.contains(Capability.INPUTS));
    }

    private Trajectory unseen(KoopmanModel model, Set<Capability> with) {
        return system(with).episode(model.startRows() + PREDICTED_ROWS, false, new SplittableRandom(2));
    }

    private DataSource data(Set<Capability> with) {
        if (with.contains(Capability.PAIRS)) {
            return system(with).pairs(episodes() * rows());
        }
        Trajectories data = system(with).episodes(episodes(), rows(), with.contains(Capability.UNEVEN_TIMES), 1);
        if (!with.contains(Capability.WEIGHTS)) {
            return data;
        }
        // Another system gives as many episodes again, with the weight 0. Only the weights tell which to believe.
        LinearSystem other = new LinearSystem(system(with).a().times(0.8), with.contains(Capability.INPUTS));
        SplittableRandom random = new SplittableRandom(5);
        List<Trajectory> episodes = new ArrayList<>();
        for (Trajectory episode : data.episodes()) {
            episodes.add(episode.withWeights(random.doubles(rows(), 0.5, 2).toArray()));
            episodes.add(other.episode(rows(), false, random).withWeights(new double[rows()]));
        }
        return Trajectories.of(episodes);
    }
}
