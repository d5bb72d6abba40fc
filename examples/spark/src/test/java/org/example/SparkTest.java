package org.example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SparkTest {
    @Test
    void theFitFindsTheOscillationToEveryDigitPrinted() throws Exception {
        Printed printed = Printed.by(Spark::main);

        assertThat(printed.number("frequency")).isEqualTo(0.5);
        assertThat(printed.number("growth rate")).isEqualTo(-0.1);
    }
}
