package dev.koopman.nn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.spec.Parameter;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class NamingTest {
    @Test
    void eachParameterHasItsWithMethodAndThereIsNoOther() {
        assertThat(Arrays.stream(Nndmd.class.getMethods()).map(Method::getName).filter(name -> name.startsWith("with")))
                .map(name -> name.substring(4, 5).toLowerCase(Locale.ROOT) + name.substring(5))
                .containsExactlyInAnyOrderElementsOf(new Nndmd.Provider()
                        .declaration().parameters().stream()
                                .map(Parameter::name)
                                .toList());
    }
}
