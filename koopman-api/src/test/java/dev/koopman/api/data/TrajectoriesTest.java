package dev.koopman.api.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import org.junit.jupiter.api.Test;

class TrajectoriesTest {
    private static final double[][] THREE_ROWS = {{1, 2}, {3, 4}, {5, 6}};

    @Test
    void inputsTimesAndWeightsMayBeAddedInAnyOrder() {
        Trajectory run = Trajectory.of(THREE_ROWS)
                .withWeights(7, 8, 9)
                .withTimes(10, 10.5, 11)
                .withInputs(new double[][] {{-1}, {-2}});
        assertThat(run.table().toArray())
                .isDeepEqualTo(new double[][] {{1, 2, -1, 10, 7}, {3, 4, -2, 10.5, 8}, {5, 6, 0, 11, 9}});
        assertThat(run.schema().timeStep()).isEqualTo(0.5);
        assertThat(Schema.restore(run.schema().save())).isEqualTo(run.schema());
    }

    @Test
    void aComplexInputMakesTheWholeRowComplex() {
        Matrix input = Matrix.ofComplex(3, 1, (i, j) -> new Complex(i, -1));
        Trajectory run = Trajectory.of(THREE_ROWS).withInputs(input);
        assertThat(run.table().row(2)).containsExactly(5, 6, 0, 0, 2, -1);
        assertThat(run.inputs()).isEqualTo(input);
    }

    @Test
    void timesOffTheGridAreUneven() {
        assertThat(Trajectory.of(THREE_ROWS).withTimes(0, 1, 2.1).schema().needs())
                .containsExactly(Capability.UNEVEN_TIMES);
        assertThat(Trajectory.of(THREE_ROWS).withTimes(0.1, 0.2, 0.3).schema().needs())
                .isEmpty();
    }

    @Test
    void theCallersArraysAreCopied() {
        double[][][] runs = {{{1}, {2}}};
        Trajectories data = Trajectories.of(runs);
        runs[0][0][0] = 9;
        assertThat(data.episodes().get(0).state(0)).containsExactly(1);
    }

    @Test
    void mismatchedShapesNameThePlace() {
        assertThatThrownBy(() -> Trajectories.of(new double[][][] {THREE_ROWS, {{1, 2}, {3}}}))
                .hasMessageContainingAll("episode 2", "row 2");
        assertThatThrownBy(() -> Trajectories.of(new double[][][] {THREE_ROWS, {{1}, {3}}}))
                .hasMessageContaining("episode 2");
        assertThatThrownBy(() -> Trajectory.of(THREE_ROWS).withInputs(new double[][] {{1}}))
                .hasMessageContaining("3 rows of state, but 1 of inputs");
        assertThatThrownBy(() -> Trajectory.of(THREE_ROWS).withTimes(0, 1, 1)).hasMessageContaining("row 3");
        assertThatThrownBy(() -> Trajectory.of(THREE_ROWS).withStateNames("a", "a"))
                .hasMessageContaining("two channels");
        assertThatThrownBy(() -> SnapshotPairs.of(THREE_ROWS, new double[2][2]))
                .hasMessageContainingAll("3 × 2", "2 × 2");
        assertThatThrownBy(() -> Trajectories.of(
                        Trajectory.of(THREE_ROWS).withTimeStep(1),
                        Trajectory.of(THREE_ROWS).withTimeStep(2)))
                .hasMessageContaining("time step");
    }
}
