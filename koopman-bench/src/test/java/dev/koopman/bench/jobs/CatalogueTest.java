package dev.koopman.bench.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.differentiation.DifferentiatorProvider;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Registry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CatalogueTest {
    @Test
    void everyLiftingAndDifferentiatorHasABenchmark() {
        assertThat(Registry.current().providers(ObservablesProvider.class))
                .isNotEmpty()
                .allSatisfy(provider ->
                        assertThat(Catalogue.names()).anyMatch(name -> name.startsWith("lift/" + provider.name())));
        assertThat(Registry.current().providers(DifferentiatorProvider.class))
                .isNotEmpty()
                .allSatisfy(provider -> assertThat(Catalogue.names()).contains("derivative/" + provider.name()));
    }

    @ParameterizedTest
    @EnumSource(names = {"SLOW_MANIFOLD", "VAN_DER_POL", "WIDE", "HAVOK", "KERNEL"})
    void aFitWhoseOperatorIsOnePercentOffFailsItsCheck(Workload workload) {
        assertThatThrownBy(() -> checkSpoiled(workload.job(0))).hasMessageStartingWith("wrong result");
    }

    @Test
    void aUsersRecipeIsHeldToItsError() {
        Catalogue.job(Catalogue.nameOf("polynomial(degree=2)", "edmd", "slow-manifold", 0.01), 0)
                .verify();
        assertThatThrownBy(Catalogue.job(Catalogue.nameOf("identity", "edmd", "slow-manifold", 0.01), 0)::verify)
                .hasMessageContaining("one-step error");
    }

    @SuppressWarnings("unchecked") // A fit's result is a model.
    private static <T> void checkSpoiled(Job<T> job) {
        KoopmanModel model = (KoopmanModel) job.work().get();
        Dynamics spoiled = model.dynamics().isContinuous()
                ? Dynamics.continuous(model.a().times(1.01), model.b())
                : Dynamics.discrete(model.a().times(1.01), model.b());
        job.check().accept((T) model.withDynamics(spoiled));
    }
}
