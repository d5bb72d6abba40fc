package org.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class NeuralTest {
    /** The tolerance is wide because training is short, and amplifies each processor's rounding. */
    @Test
    void theNetworkFindsTheThreeRatesAndPredictsNewEpisodes() throws Exception {
        Printed printed = Printed.by(Neural::main);

        double[] exact = {-0.1, -0.2, -1};
        for (int mode = 0; mode < exact.length; mode++) {
            assertThat(printed.numbers("growth rate")[mode]).isCloseTo(exact[mode], withinPercentage(10));
        }
        assertThat(printed.number("rmse on new episodes")).isLessThan(0.02);
    }
}
