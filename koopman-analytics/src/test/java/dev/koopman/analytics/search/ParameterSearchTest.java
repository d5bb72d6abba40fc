package dev.koopman.analytics.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.analytics.folds.Records;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.spec.Registry;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParameterSearchTest {
    private static final Trajectory DATA = Records.oscillator(160, 0, 1);

    @Test
    void aKernelsLengthScaleCanBeVaried() {
        assertThat(ParameterSearch.of("identity", "kdmd(kernel=matern, rank=5)")
                        .varying("kdmd.lengthScale", 1, 4)
                        .run(Records.oscillator(120, 0, 1))
                        .leaderboard())
                .extracting(Candidate::regressor)
                .containsExactlyInAnyOrder(
                        "kdmd(kernel=matern, rank=5, lengthScale=1)", "kdmd(kernel=matern, rank=5, lengthScale=4)");
    }

    @Test
    void aGridTriesEveryCombinationAndPrefersTheSmallestOfTheExact() {
        SearchResult result = ParameterSearch.of("delay(inputs=true)", "edmd")
                .varying("delay.count", 0, 3, 1)
                .varying("edmd.ridge", "0", "10")
                .withRollouts(Rollout.RELIFT, Rollout.LIFTED)
                .run(DATA);
        assertThat(result.leaderboard()).hasSize(12);
        assertThat(result.leaderboard()).extracting(Candidate::error).isSorted();
        assertThat(result.winner().startRows()).isEqualTo(2);
        assertThat(result.winner().rollout()).isEqualTo(Rollout.LIFTED);
        assertThat(result.winner().error()).isLessThan(1e-10);
        assertThat(result.model().provenance().rows()).isEqualTo(160);
    }

    @Test
    void theDeclaredValuesOfWhatIsLeftOpenAreTheDefault() {
        List<String> declared =
                Registry.current()
                        .get(RegressorProvider.class, "edmd")
                        .declaration()
                        .parameter("ridge")
                        .candidates()
                        .stream()
                        .map(ridge -> "edmd(offset=true, ridge=" + ridge + ")")
                        .toList();
        assertThat(ParameterSearch.of("identity", "edmd(offset=true)").run(DATA).leaderboard())
                .extracting(Candidate::regressor)
                .containsExactlyInAnyOrderElementsOf(declared);
    }

    @Test
    void aRandomSearchDrawsDistinctCombinationsBySeed() {
        ParameterSearch search = ParameterSearch.of("delay", "edmd");
        assertThat(tried(search)).hasSize(5).isEqualTo(tried(search)).isNotEqualTo(tried(search.withSeed(1)));
    }

    @Test
    void aCandidateThatFailsIsRecordedAndTheSearchGoesOn() {
        SearchResult result = ParameterSearch.of("delay(inputs=true)", "edmd")
                .varying("delay.count", 500, 1)
                .run(DATA);
        assertThat(result.winner().startRows()).isEqualTo(2);
        assertThat(result.leaderboard().get(1).failure().orElseThrow()).contains("too few rows");
        assertThat(result.model().diagnostics().get("search").column("order")).containsExactly(2);
    }

    @Test
    void whereEveryCandidateFailsTheCauseIsThrown() {
        assertThatThrownBy(() -> ParameterSearch.of("identity", "edmdc").run(Records.noise(40, 1, 1)))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("needs inputs");
    }

    @Test
    void anUnknownParameterIsRefusedWithTheNearestName() {
        assertThatThrownBy(() -> ParameterSearch.of("delay", "edmd").varying("edmd.rige"))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("edmd.ridge");
    }

    @Test
    void aValueThatTheParameterNeverTakesIsRefusedBeforeTheSearch() {
        assertThatThrownBy(() -> ParameterSearch.of("rbf", "edmd").varying("rbf.kind", "gaussian", "thinplate"))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("rbf.kind", "thin-plate");
    }

    private static List<CandidateSpec> tried(ParameterSearch search) {
        return search.withCandidates(5).run(DATA).leaderboard().stream()
                .map(candidate -> candidate.spec)
                .toList();
    }
}
