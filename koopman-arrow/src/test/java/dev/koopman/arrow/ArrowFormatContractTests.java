package dev.koopman.arrow;

import dev.koopman.testkit.DataFormatContract;

class ArrowFormatContractTests extends DataFormatContract {
    ArrowFormatContractTests() {
        super("arrow");
    }
}
