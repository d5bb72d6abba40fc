package dev.koopman.tests.backend;

import dev.koopman.api.matrix.LinearAlgebra;

class EjmlBackendTest extends BackendContract {
    @Override
    public LinearAlgebra algebra() {
        return LinearAlgebra.named("ejml");
    }
}
