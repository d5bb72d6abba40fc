package dev.koopman.testkit;

import dev.koopman.api.matrix.LinearAlgebra;

/** Gives each part of the {@link BackendContract} its backend. */
interface UnderTest {
    LinearAlgebra algebra();
}
