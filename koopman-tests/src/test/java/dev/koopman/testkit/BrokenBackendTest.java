package dev.koopman.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.matrix.Backend;
import dev.koopman.api.matrix.BackendProvider;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;

/** It is in the test kit's package, since a backend's claims are hidden from other ones. */
class BrokenBackendTest {
    @Test
    void anImpreciseBackendFailsItsContract() {
        Backend sound = Registry.current().create(BackendProvider.class, Spec.named("ejml"));
        InvocationHandler spoiler = (proxy, method, arguments) -> {
            Object result = method.invoke(sound, arguments);
            return result instanceof Matrix matrix ? matrix.times(1 + 1e-10) : result;
        };
        LinearAlgebra imprecise = LinearAlgebra.of(
                (Backend) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Backend.class}, spoiler));
        FactorisationContract solutions = () -> imprecise;
        FunctionContract functions = () -> imprecise;
        assertThatThrownBy(solutions::solveUndoesAProductOfAnyKinds).isInstanceOf(AssertionError.class);
        assertThatThrownBy(functions::aJordanBlockHasTheDerivativesAboveItsDiagonal)
                .isInstanceOf(AssertionError.class);
    }
}
