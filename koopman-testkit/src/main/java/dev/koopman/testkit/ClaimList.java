package dev.koopman.testkit;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.spec.Capability;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;

/** Collects the tests of one spec. A failure repeats the spec and the claim, since build tools show only numbers. */
final class ClaimList {
    private final String spec;
    private final List<DynamicTest> tests = new ArrayList<>();

    ClaimList(String spec) {
        this.spec = spec;
    }

    void add(String claim, Executable test) {
        tests.add(DynamicTest.dynamicTest(claim, () -> {
            try {
                test.execute();
            } catch (AssertionError | Exception failure) {
                String found = failure instanceof AssertionError || failure instanceof KoopmanException
                        ? failure.getMessage()
                        : failure.toString();
                throw new AssertionError(spec + " breaks the claim \"" + claim + "\": " + found, failure);
            }
        }));
    }

    /** Adds the claim that what a recipe does not declare is refused, in words that name it. */
    void addRefusal(Capability capability, Executable use) {
        add("refuses " + capability.description(), () -> {
            String message = assertThrows(DataException.class, use).getMessage();
            assertTrue(message.contains(capability.description()), "the refusal does not say why: " + message);
        });
    }

    DynamicContainer container() {
        return DynamicContainer.dynamicContainer(spec, tests);
    }
}
