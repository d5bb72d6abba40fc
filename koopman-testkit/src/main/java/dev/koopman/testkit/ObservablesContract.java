package dev.koopman.testkit;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The contract of {@link Observables}: sizes and names match the output, tiles and rows agree, the history and the
 * declared features are honest, the gradient is right, a fit repeats, the input is not changed, threads do not disturb
 * each other, and the lifting survives saving. Observables that declare complex data meet all of it on that too.
 */
public abstract class ObservablesContract extends Contract<Observables> {
    /** Takes the specs to test. They may combine observables with {@code +} and {@code |}. */
    protected ObservablesContract(String... specs) {
        super(ObservablesProvider.class, Observables::parse, specs);
    }

    /**
     * Returns real data on which the features are finite and smooth. The default is two episodes, of 90 and 60 rows,
     * with three channels and one input, all uniform in [−1, 1).
     */
    protected Trajectories data() {
        SplittableRandom random = new SplittableRandom(1);
        return Trajectories.of(Stream.of(90, 60)
                .map(rows -> Trajectory.of(LinearSystem.uniform(rows, 3, false, random))
                        .withInputs(LinearSystem.uniform(rows, 1, false, random)))
                .toList());
    }

    @Override
    final void state(Observables observables, ClaimList claims) {
        Trajectories real = data();
        Trajectories complex = Trajectories.of(
                real.episodes().stream().map(ObservablesContract::complex).toList());
        state(new LiftingClaims(observables, real), "", claims);
        if (observables.capabilities().contains(Capability.COMPLEX)) {
            LiftingClaims lifting = new LiftingClaims(observables, complex);
            state(lifting, ", on complex data", claims);
            claims.add("reads the imaginary parts", lifting::readsImaginaryParts);
        } else {
            claims.addRefusal(Capability.COMPLEX, () -> DataProfile.of(complex).fit(observables));
        }
    }

    private static void state(LiftingClaims lifting, String data, ClaimList claims) {
        claims.add("gives a finite value for each name" + data, lifting::matchesItsNames);
        claims.add("lifts tiles as it lifts rows" + data, lifting::tilesAgreeWithRows);
        claims.add("reads its history and no more" + data, lifting::historyIsHonest);
        claims.add("gives the copies and constants that it declares" + data, lifting::featuresAreHonest);
        claims.add("pulls back as differences do" + data, lifting::pullsBack);
        claims.add("repeats its fit" + data, lifting::repeats);
        claims.add("leaves its input as it was" + data, lifting::keepsItsInput);
        claims.add("is safe on several threads" + data, lifting::isThreadSafe);
        claims.add("survives saving" + data, lifting::survivesSaving);
    }

    /** Takes the imaginary parts from the rows in reverse. */
    private static Trajectory complex(Trajectory episode) {
        Matrix states = episode.states();
        Matrix reversed = Matrix.of(states.rows(), states.columns(), (i, j) -> states.get(states.rows() - 1 - i, j));
        Trajectory complex = Trajectory.of(Matrix.ofComplex(states, reversed))
                .withStateNames(episode.schema().channels().state().toArray(String[]::new));
        return episode.inputs().columns() == 0 ? complex : complex.withInputs(episode.inputs());
    }
}
