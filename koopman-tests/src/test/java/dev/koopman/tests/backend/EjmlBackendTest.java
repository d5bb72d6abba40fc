package dev.koopman.tests.backend;

import dev.koopman.testkit.BackendContract;

class EjmlBackendTest extends BackendContract {
    EjmlBackendTest() {
        super("ejml");
    }
}
