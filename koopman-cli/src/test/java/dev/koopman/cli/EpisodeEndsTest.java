package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EpisodeEndsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 10})
    void theEndsDoNotDependOnTheBlockSize(int size) {
        double[][] columns = {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}};
        DataSource data = new DataSource() {
            @Override
            public Schema schema() {
                return Schema.of(Channels.of(1, 0));
            }

            @Override
            public void read(Consumer<Block> consumer) {
                consumer.accept(Block.of("short", true, columns, 5, 7));
                for (int from = 0; from < 10; from += size) {
                    consumer.accept(Block.of("long", from == 0, columns, from, Math.min(10, from + size)));
                }
            }
        };
        assertThat(EpisodeEnds.first(data, 3).states().column(0)).containsExactly(0, 1, 2);
        assertThat(EpisodeEnds.last(data, 3).stream().map(end -> end.states().column(0)))
                .containsExactly(new double[] {5, 6}, new double[] {7, 8, 9});
    }
}
