package dev.koopman.tests.backend;

import dev.koopman.testkit.BackendContract;

class AutomaticBackendTest extends BackendContract {
    AutomaticBackendTest() {
        super("auto");
    }
}
