package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkLiftingTest {
    private static final Channels CHANNELS = Channels.of(2, 1);

    @ParameterizedTest
    @ValueSource(strings = {"relu", "sigmoid", "tanh", "swish", "elu", "mish", "linear"})
    void aNetworkIsItsLayersInTurn(String activation) {
        List<SavedPart> layers = List.of(layer(5, 2, activation), layer(4, 5, activation), layer(3, 4, "linear"));
        Lifting network = network(layers, "a", "b", "c");
        Matrix expected = Matrix.columnOf(0.3, -0.7);
        for (SavedPart layer : layers) {
            Matrix sums = layer.array("weights").times(expected).plus(layer.array("bias"));
            expected = Matrix.of(sums.rows(), 1, (i, j) -> byDefinition(layer.text("activation"), sums.get(i, j)));
        }

        assertThat(network.output().state()).containsExactly("a", "b", "c");
        assertThat(network.lift(0.3, -0.7)).containsExactly(expected.column(0), within(1e-14));
        Liftings.assertOneResult(network);
        Liftings.assertExactPullBack(network, 0.3, -0.7);
        Liftings.assertRowsAllocateNothing(network);
    }

    @Test
    void activationsAndSlopesStayFiniteFarFromZero() {
        for (Activation activation : Activation.values()) {
            for (double x : new double[] {-1e300, -800, 800, 1e300}) {
                assertThat(activation.at(x)).isFinite();
                assertThat(activation.derivative(x)).isBetween(-1e-100, 1.0);
            }
        }
    }

    @Test
    void partsThatContradictEachOtherAreRefused() {
        assertDamaged(List.of(), "no layers");
        assertDamaged(List.of(layer(1, 3, "relu")), "weights is 1 × 3");
        assertDamaged(List.of(layer(4, 2, "relu"), layer(1, 3, "relu")), "not 1 × 4");
        assertDamaged(List.of(layer(2, 2, "relu")), "1 name for 2 outputs");
        assertDamaged(List.of(layer(1, 2, "gelu")), "gelu");
    }

    @Test
    void complexChannelsAreRefused() {
        SavedPart part = network(List.of(layer(1, 2, "tanh")), "a").save();

        assertThatThrownBy(() -> Lifting.restore(part, Channels.of(1, 0).withComplex(true)))
                .isInstanceOf(ModelFileException.class)
                .hasMessageContaining("complex");
    }

    private static void assertDamaged(List<SavedPart> layers, String message) {
        assertThatThrownBy(() -> network(layers, "a"))
                .isInstanceOf(ModelFileException.class)
                .hasMessageContaining(message);
    }

    private static double byDefinition(String activation, double x) {
        return switch (activation) {
            case "relu" -> x > 0 ? x : 0;
            case "sigmoid" -> (1 + Math.tanh(x / 2)) / 2;
            case "tanh" -> Math.sinh(x) / Math.cosh(x);
            case "swish" -> x * (1 + Math.tanh(x / 2)) / 2;
            case "elu" -> x > 0 ? x : Math.exp(x) - 1;
            case "mish" -> x * Math.tanh(Math.log(1 + Math.exp(x)));
            default -> x;
        };
    }

    private static Lifting network(List<SavedPart> layers, String... names) {
        return Lifting.restore(
                SavedPart.builder("network", 1)
                        .children("layers", layers)
                        .textList("names", List.of(names))
                        .build(),
                CHANNELS);
    }

    private static SavedPart layer(int outputs, int inputs, String activation) {
        return SavedPart.builder("layer", 1)
                .array("weights", Liftings.random(outputs, inputs, outputs))
                .array("bias", Liftings.random(outputs, 1, inputs))
                .text("activation", activation)
                .build();
    }
}
