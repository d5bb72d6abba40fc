package dev.koopman.tests.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.List;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Arrays of the wrong width are refused, where they could be read as something else. */
class WrongWidthTest {
    private static final KoopmanModel DRIVEN =
            KoopmanModel.of(Dynamics.continuous(Matrix.zeros(2, 2), Matrix.columnOf(0, 1)), 1);

    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void aBlockMustHaveTheColumnsOfItsSchema(int columns) {
        DataSource source = new DataSource() {
            @Override
            public Schema schema() {
                return Schema.of(Channels.of(2, 1));
            }

            @Override
            public void read(Consumer<Block> consumer) {
                consumer.accept(Block.of("a", true, new double[columns][10], 0, 10));
            }
        };

        List<ThrowingCallable> uses = List.of(
                () -> Koopman.parse("identity", "edmd").fit(source),
                () -> DRIVEN.score(source),
                () -> source.forEachEpisode(episode -> {}));
        assertThat(uses)
                .allSatisfy(use -> assertThatThrownBy(use)
                        .isInstanceOf(DataException.class)
                        .hasMessageContaining("episode a has " + columns + " columns, and its source's schema has 3"));
    }

    @Test
    void aStateAsWideAsTheStateAndTheInputIsRefused() {
        double[] start = {1, 2, 3};

        List<ThrowingCallable> uses = List.of(
                () -> DRIVEN.predict(start, 1),
                () -> DRIVEN.derivative(start, 1),
                () -> DRIVEN.spectrum().eigenfunctions(start),
                () -> DRIVEN.spectrum().amplitudes(start),
                () -> DRIVEN.simulate(start, new double[][] {{1}}));
        assertThat(uses)
                .allSatisfy(use -> assertThatThrownBy(use)
                        .isInstanceOf(DataException.class)
                        .hasMessage("the start has 3 values, and the model's state has 2"));
    }
}
