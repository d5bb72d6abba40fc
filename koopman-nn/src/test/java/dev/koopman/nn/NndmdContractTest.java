package dev.koopman.nn;

import dev.koopman.testkit.RegressorContract;

/** Linear networks can hold a linear system exactly, so they are held to the tolerance of the direct methods. */
class NndmdContractTest extends RegressorContract {
    NndmdContractTest() {
        super("nndmd(latent=3,encoder=linear,lookahead=3)");
    }
}
