package dev.koopman.api.differentiation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Spec;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

class DifferentiatorTest {
    /** Gives value · time, which shows what it was handed. */
    private static final Differentiator PRODUCT = new Plugin((values, times) -> values.scaleRows(times));

    private record Plugin(BiFunction<Matrix, double[], Matrix> formula) implements Differentiator {
        @Override
        public Spec spec() {
            return Spec.named("plugin");
        }

        @Override
        public Matrix estimate(Matrix values, double[] times) {
            return formula.apply(values, times);
        }

        @Override
        public int leastRows() {
            return 3;
        }
    }

    @Test
    void onlyTheStateChangesAndEvenTimesCountFromZero() {
        Trajectory episode = ramp(3).withStateNames("level")
                .withInputs(Matrix.columnOf(7, 8, 9))
                .withTimes(1e9, 1e9 + 2, 1e9 + 4)
                .withLabel("a");
        Trajectory result = PRODUCT.differentiate(episode);
        assertThat(result.states()).isEqualTo(Matrix.columnOf(0, 4, 12));
        assertThat(result.schema()).isEqualTo(episode.schema());
        assertThat(result.inputs()).isEqualTo(episode.inputs());
        assertThat(result.times()).isEqualTo(episode.times());
        assertThat(result.label()).isEqualTo("a");
    }

    @Test
    void complexDataGoesPlaneByPlane() {
        Matrix values = Matrix.ofComplex(Matrix.columnOf(1, 2, 3), Matrix.columnOf(4, 5, 6));
        assertThat(PRODUCT.differentiate(values, 1))
                .isEqualTo(Matrix.ofComplex(Matrix.columnOf(0, 2, 6), Matrix.columnOf(0, 5, 12)));
    }

    @Test
    void aSourceIsDifferentiatedOnlyWhenItIsRead() {
        DataSource result = new Plugin((values, times) -> Matrix.zeros(1, 1)).differentiate(Trajectories.of(ramp(3)));
        assertThatThrownBy(() -> Trajectories.from(result))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("plugin is faulty", "3 × 1", "1 × 1");
    }

    @Test
    void shortEpisodesAreLeftOutWithAWarningUnlessAllAre() {
        Trajectories result = Trajectories.from(PRODUCT.differentiate(Trajectories.of(ramp(3), ramp(2), ramp(4))));
        assertThat(result.episodes()).extracting(Trajectory::label).containsExactly("1", "3");
        assertThat(result.warnings()).singleElement().asString().contains("episode 2 has 2 rows");
        assertThatThrownBy(() -> Trajectories.from(PRODUCT.differentiate(Trajectories.of(ramp(2), ramp(1)))))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("no episode is long enough");
        assertThatThrownBy(() -> PRODUCT.differentiate(ramp(2)))
                .isInstanceOf(DataException.class)
                .hasMessage("episode 1 has 2 rows, but plugin needs at least 3 rows");
    }

    @Test
    void valuesThatAreNotFiniteAreNamedOnTheWayInAndOut() {
        Matrix holed = Matrix.columnOf(1, Double.NaN, 3);
        assertThatThrownBy(() -> PRODUCT.differentiate(holed, 1))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("row 2, channel \"x1\"");
        assertThatThrownBy(() -> new Plugin((values, times) -> holed).differentiate(ramp(3)))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("row 2", "plugin");
    }

    @Test
    void unevenTimesAreRefusedBeforeAnythingIsRead() {
        Trajectories uneven = Trajectories.of(ramp(3).withTimes(0, 1, 3));
        assertThatThrownBy(() -> PRODUCT.differentiate(uneven))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("plugin cannot use uneven times");
    }

    private static Trajectory ramp(int rows) {
        return Trajectory.of(Matrix.of(rows, 1, (i, j) -> i + 1));
    }
}
