package dev.koopman.tests.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.lifting.DecoderProvider;
import dev.koopman.api.matrix.BackendProvider;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Provider;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import dev.koopman.testkit.Contract;
import dev.koopman.testkit.DataFormatContract;
import dev.koopman.testkit.DifferentiatorContract;
import dev.koopman.testkit.ModeSelectorContract;
import dev.koopman.testkit.ObservablesContract;
import dev.koopman.testkit.SystemContract;
import dev.koopman.tests.modules.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;

/** Every built-in algorithm runs its contract. For a new one, add its spec here, in {@link Regressors} or in {@link ModelChecks}. */
class BuiltInContractsTest {
    private static final List<Contract<?>> OTHERS = List.of(
            new ObservablesContract(
                    "identity",
                    "standardize",
                    "polynomial(degree=3)",
                    "delay(count=2, lag=3, inputs=true)",
                    "rbf(count=8)",
                    "rbf(kind=thin-plate, count=5, centers=sample)",
                    "rbf(kind=polyharmonic, power=3, count=5, centers=uniform)",
                    "fourier(count=6)",
                    "custom(terms=[\"x1^2 * x2\", \"sin(x3) / (2 + x1)\"])",
                    "standardize | delay(count=1) + polynomial(interactionOnly=true)") {},
            new ModeSelectorContract("pad21", "residual") {},
            new DifferentiatorContract(
                    "finite-difference",
                    "finite-difference(order=4)",
                    "savitzky-golay",
                    "spectral",
                    "trend-filtered") {},
            new DifferentiatorContract("spline") {
                /** A natural spline has no curvature at its ends, so there it is of first order, with h ≈ 0.03. */
                @Override
                protected double tolerance() {
                    return 0.03;
                }
            },
            new SystemContract(
                    "slow-manifold",
                    "van-der-pol",
                    "lorenz",
                    "duffing",
                    "reactor",
                    "linear-2d",
                    "random-linear",
                    "torus(points=16)",
                    "burgers",
                    "kuramoto-sivashinsky",
                    "schroedinger",
                    "ginzburg-landau") {},
            new DataFormatContract("csv", "npy") {},
            new DataFormatContract("lvm", "xvg") {
                @Override
                protected void write(DataFormat format, Matrix values, Path file) throws IOException {
                    String header = format.extensions().contains("lvm")
                            ? "LabVIEW Measurement\t\nX_Columns\tOne\n***End_of_Header***\nX_Value\ta\tb\n"
                            : "@ title \"values\"\n";
                    Files.writeString(
                            file,
                            Arrays.stream(values.toArray())
                                    .map(row -> row[0] + "\t" + row[1] + "\t" + row[2] + "\n")
                                    .collect(Collectors.joining("", header, "")));
                }
            },
            new DataFormatContract("npz", "mat", "netcdf", "hdf5") {
                @Override
                protected void write(DataFormat format, Matrix values, Path file) throws IOException {
                    ArrayFiles.write(format, values, file);
                }
            });

    /** Claims that are known to be broken, by the start of the failure, with the reason. They show as skipped. */
    private static final Map<String, String> KNOWN = Map.of(
            "csv breaks the claim \"recognises its files",
            "by design: text is what a file is read as when no format recognises it");

    @TestFactory
    Stream<DynamicContainer> eachMeetsItsContract() {
        return contracts()
                .flatMap(Contract::claims)
                .map(claims -> DynamicContainer.dynamicContainer(
                        claims.getDisplayName(),
                        claims.getChildren()
                                .map(claim -> DynamicTest.dynamicTest(
                                        claim.getDisplayName(), () -> run(((DynamicTest) claim).getExecutable())))));
    }

    @Test
    void noProviderIsForgotten() {
        for (Class<? extends Provider<?>> service : Project.services()) {
            // A decoder runs in the claims about saving, and each backend has a test class of its own.
            if (service != DecoderProvider.class && service != BackendProvider.class) {
                List<String> tested = contracts()
                        .filter(contract -> contract.service() == service)
                        .flatMap(contract -> contract.specs().stream())
                        .map(Spec::parse)
                        .flatMap(spec -> spec instanceof Spec.Call call ? Stream.of(call.name()) : Stream.empty())
                        .toList();
                // The naive forecast recovers no system, by design, and has a test of its own.
                assertThat(Registry.current().providers(service).stream()
                                .map(Provider::name)
                                .filter(name -> !name.equals("naive")))
                        .as(service.getSimpleName())
                        .isSubsetOf(tested);
            }
        }
        assertThat(Registry.current().warnings()).isEmpty();
    }

    @Test
    void noBackendIsForgotten() {
        List<String> tests = Project.sources("koopman-tests", "src/test/java/dev/koopman/tests/backend")
                .filter(test -> test.contains("extends BackendContract"))
                .toList();
        for (BackendProvider backend : Registry.current().providers(BackendProvider.class)) {
            assertThat(tests).as(backend.name()).anyMatch(test -> test.contains("super(\"" + backend.name() + "\")"));
        }
    }

    @Test
    void aModuleThatIsNotOnThisPathRunsAContractItself() {
        List<String> without = Project.modules().stream()
                .filter(module -> !Project.isPresent(module))
                .filter(module -> Project.sources(module, "src/test/java")
                        .noneMatch(test -> test.contains("dev.koopman.testkit")))
                .toList();
        assertThat(without).as("modules that run no contract").isEmpty();
    }

    private static Stream<Contract<?>> contracts() {
        return Stream.concat(OTHERS.stream(), Stream.concat(Regressors.contracts(), ModelChecks.contracts()));
    }

    private static void run(Executable claim) throws Throwable {
        try {
            claim.execute();
        } catch (AssertionError failure) {
            KNOWN.forEach((start, reason) -> assumeFalse(failure.getMessage().startsWith(start), reason));
            throw failure;
        }
    }
}
