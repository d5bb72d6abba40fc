package dev.koopman.tests.backend;

import dev.koopman.api.matrix.LinearAlgebra;

class AutomaticBackendTest extends BackendContract {
    @Override
    public LinearAlgebra algebra() {
        return LinearAlgebra.named("auto");
    }
}
