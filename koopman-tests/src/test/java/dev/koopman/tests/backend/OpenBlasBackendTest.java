package dev.koopman.tests.backend;

import dev.koopman.testkit.BackendContract;

class OpenBlasBackendTest extends BackendContract {
    OpenBlasBackendTest() {
        super("openblas");
    }
}
