package dev.koopman.arrow;

import dev.koopman.testkit.DataFormatContract;

class ArrowFormatContractTest extends DataFormatContract {
    ArrowFormatContractTest() {
        super("arrow");
    }
}
