package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static dev.koopman.tests.core.Samples.codes;
import static dev.koopman.tests.core.Samples.inBlocks;
import static dev.koopman.tests.core.Samples.run;
import static dev.koopman.tests.core.Samples.stableSystem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Accumulator;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The plant is x′ = a x + 0.5 u about a level, seen through a sensor with noise of 0.01. */
class IdlePlantTest {
    private static final Koopman RECIPE = Koopman.parse("identity", "edmd(offset=true)");
    private static final double FACTOR = 0.995;
    private static final String LOST = "excitation-lost";

    @ParameterizedTest
    @CsvSource({"0, 1, 1", "300, 1, 70", "0, 1e-6, 5000"})
    void anIdleTimeIsWarnedOfUnderPlainForgettingAndOutlastedUnderDirectional(double level, double unit, int batch) {
        Trajectory data = plant(5000, 1000, k -> 0.9, level, unit);
        KoopmanModel plain = feed(RECIPE.accumulator(data.schema()).forgetPerPair(FACTOR), data, batch);
        KoopmanModel kept = feed(RECIPE.accumulator(data.schema()).forgetDirectionally(FACTOR), data, batch);

        assertThat(plain.a().get(0, 0)).isLessThan(0.5);
        assertThat(codes(plain.warnings())).contains(LOST);
        assertThat(kept.a().get(0, 0)).isBetween(0.89, 0.91);
        assertThat(kept.b().get(0, 0) / unit).isBetween(0.49, 0.51);
        assertThat(kept.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 2500})
    void bothFollowAChangeOfThePlantWithoutAWarning(int batch) {
        Trajectory data = plant(2500, 2500, k -> k < 1200 ? 0.9 : 0.7, 300, 1);
        for (boolean directional : new boolean[] {false, true}) {
            Accumulator empty = RECIPE.accumulator(data.schema());
            KoopmanModel model =
                    feed(directional ? empty.forgetDirectionally(FACTOR) : empty.forgetPerPair(FACTOR), data, batch);

            assertThat(model.a().get(0, 0)).isBetween(0.69, 0.71);
            assertThat(model.warnings()).isEmpty();
            assertThat(model.provenance()).isEqualTo(RECIPE.fit(data).provenance());
        }
    }

    @Test
    void forgettingThatStartsAfterALongRecordIsNoLoss() {
        Trajectory data = plant(42_000, 42_000, k -> k < 40_000 ? 0.9 : 0.7, 0, 1);
        Trajectory before = data.rowRange(0, 40_000);
        Trajectory after = data.rowRange(40_000, 42_000);

        assertThat(RECIPE.accumulator(data.schema())
                        .add(before)
                        .forgetPerPair(FACTOR)
                        .extend(after)
                        .model()
                        .warnings())
                .isEmpty();
        assertThat(RECIPE.accumulator(data.schema())
                        .add(before)
                        .forgetDirectionally(FACTOR)
                        .extend(after)
                        .model()
                        .a()
                        .get(0, 0))
                .isBetween(0.69, 0.71);
    }

    @Test
    void exactDataStaysExactAndRefusedDataChangesNothing() {
        Random random = new Random(3);
        Dynamics system = stableSystem(random, 3, 2, true);
        Trajectory data = run(system, random, 400, 0);
        Accumulator accumulator =
                Koopman.parse("identity", "edmd").accumulator(data.schema()).forgetDirectionally(0.95);
        accumulator.add(inBlocks(Trajectories.of(data), 33, false));
        Trajectory broken = Trajectory.of(Matrix.of(100, 3, (k, j) -> k < 99 ? k + j : Double.NaN))
                .withInputs(Matrix.zeros(100, 2));

        assertThatThrownBy(() -> accumulator.add(broken)).hasMessageContaining("row 100");
        assertClose(accumulator.model().dynamics().stacked(), system.stacked(), 1e-12);
    }

    private static KoopmanModel feed(Accumulator accumulator, Trajectory data, int batch) {
        for (int from = 0; from < data.rows(); from += batch) {
            accumulator.extend(data.rowRange(from, Math.min(data.rows(), from + batch)));
        }
        return accumulator.model();
    }

    /** The input is random for the first {@code excited} rows, and zero after them. */
    private static Trajectory plant(int rows, int excited, IntToDoubleFunction a, double level, double unit) {
        Random random = new Random(1);
        Matrix inputs = Matrix.of(rows, 1, (k, j) -> k < excited ? random.nextGaussian() : 0);
        double[] measured = new double[rows];
        double state = 0;
        for (int k = 0; k < rows; k++) {
            measured[k] = unit * (level + state + 0.01 * random.nextGaussian());
            state = a.applyAsDouble(k) * state + 0.5 * inputs.get(k, 0);
        }
        return Trajectory.of(Matrix.columnOf(measured)).withInputs(inputs);
    }
}
