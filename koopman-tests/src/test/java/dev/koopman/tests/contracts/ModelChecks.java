package dev.koopman.tests.contracts;

import dev.koopman.api.Koopman;
import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.testkit.Contract;
import dev.koopman.testkit.ModelCheckContract;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The built-in checks, each with a model that has its fault. */
final class ModelChecks {
    private static final Matrix NOISE =
            Matrix.wrap(200, 2, new SplittableRandom(1).doubles(400, -1, 1).toArray());
    private static final Trajectory DATA = Trajectory.of(NOISE);

    private ModelChecks() {}

    static Stream<Contract<?>> contracts() {
        Matrix first = NOISE.columnRange(0, 1);
        Trajectory twins =
                Trajectory.of(first.beside(first.plus(NOISE.columnRange(1, 2).times(1e-8))));
        Trajectory feedback = DATA.withInputs(first.times(-2));
        return Stream.of(
                check("conditioning", () -> CheckContext.ofTrainingData(fit("edmd", twins), twins)),
                check("eigenvectors", () -> CheckContext.ofTrainingData(model(0.9, 1, 0.900001), DATA)),
                check("inputs", () -> CheckContext.ofTrainingData(fit("edmd", feedback), feedback)),
                check("readout", () -> CheckContext.ofTrainingData(fit("dmd(rank=1)", DATA), DATA)),
                check("stability", () -> CheckContext.of(model(2, 0, 0.5))),
                check(
                        "training-range",
                        () -> CheckContext.ofNewData(fit("edmd", DATA), Trajectory.of(NOISE.times(3)))));
    }

    private static KoopmanModel fit(String regressor, Trajectory data) {
        return Koopman.parse("identity", regressor).fit(data);
    }

    /** Returns the model with A = [a, b; 0, d]. */
    private static KoopmanModel model(double a, double b, double d) {
        return KoopmanModel.of(Dynamics.discrete(Matrix.of(new double[][] {{a, b}, {0, d}})), 1);
    }

    private static ModelCheckContract check(String spec, Supplier<CheckContext> fault) {
        return new ModelCheckContract(spec) {
            @Override
            protected CheckContext faulty() {
                return fault.get();
            }
        };
    }
}
