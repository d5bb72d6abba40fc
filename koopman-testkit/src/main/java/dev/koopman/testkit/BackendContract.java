package dev.koopman.testkit;

import dev.koopman.api.matrix.Backend;
import dev.koopman.api.matrix.LinearAlgebra;
import org.junit.jupiter.api.Nested;

/**
 * The contract of a {@link Backend}: its factorisations, solutions, matrix functions and reducers are accurate on
 * real and complex matrices, hard ones too, and what it cannot take is refused clearly. A later release may add claims.
 */
public abstract class BackendContract {
    private final String name;

    /** Takes the name under which the registry knows the backend to test. */
    protected BackendContract(String name) {
        this.name = name;
    }

    /** The claims are in an inner class, so that their names are no part of the API. */
    @Nested
    class Operations
            implements FactorisationContract,
                    EigenContract,
                    LeastSquaresContract,
                    FunctionContract,
                    ReducerContract,
                    SafetyContract {
        @Override
        public LinearAlgebra algebra() {
            return LinearAlgebra.named(name);
        }
    }
}
