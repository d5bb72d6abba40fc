package dev.koopman.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.StructVector;
import org.junit.jupiter.api.Test;

class ArrowTablesTest extends ArrowFixture {
    @Test
    void predictionsAndSpectraComeBackAsVectors() {
        DataSource data = ArrowSource.of(table(
                series("t", 20, k -> 0.5 * k),
                series("a", 20, k -> Math.cos(0.1 * k)),
                series("b", 20, k -> Math.sin(0.1 * k))));
        KoopmanModel model = Koopman.parse("identity", "edmd").fit(data);

        VectorSchemaRoot prediction = own(ArrowTables.of(model.simulate(data), allocator));
        assertThat(prediction.getVector("t").getObject(19)).isEqualTo(9.5);
        assertThat((Double) prediction.getVector("b").getObject(19)).isCloseTo(Math.sin(1.9), within(1e-12));

        VectorSchemaRoot spectrum = own(ArrowTables.of(model.spectrum(), allocator));
        assertThat((Double) ((StructVector) spectrum.getVector("eigenvalue"))
                        .getChild("re")
                        .getObject(1))
                .isCloseTo(Math.cos(0.1), within(1e-12));
        assertThat((Double) spectrum.getVector("period").getObject(0)).isCloseTo(10 * Math.PI, within(1e-9));
    }

    @Test
    void complexDataReadsBackAsItWas() {
        Trajectory data = Trajectory.of(Matrix.ofComplex(5, 2, (i, j) -> new Complex(i + j, -3 * i - 7 * j)));
        assertThat(episodes(ArrowSource.of(own(ArrowTables.of(data, allocator)))))
                .isEqualTo(episodes(data.withLabel("1")));
    }

    @Test
    void batchesHaveTheGivenSize() {
        List<String> batches = new ArrayList<>();
        DataSource data = ArrowSource.of(table(texts("episode", "a", "b", "b"), doubles("x", 1, 2, 3)));
        ArrowTables.forEachBatch(data, 2, allocator, batch -> batches.add(batch.contentToTSVString()));
        assertThat(batches).containsExactly("episode\tx\na\t1.0\nb\t2.0\n", "episode\tx\nb\t3.0\n");
    }

    @Test
    void aSourceThatFailsLeavesNothingAllocated() throws IOException {
        DataSource data = ArrowSource.of(stream(table(doubles("x", 1, 2, Double.NEGATIVE_INFINITY)), 2));
        assertThatThrownBy(() -> ArrowTables.of(data, allocator)).hasMessageContaining("row 3");
    }
}
