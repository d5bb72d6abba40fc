package dev.koopman.tests.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.search.Search;
import dev.koopman.analytics.search.SearchResult;
import dev.koopman.analytics.search.Validation;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesSearchTest {
    private static final Search SEARCH = Search.create().withCandidates(40);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void whiteNoiseGetsItsMeanAndARandomWalkItsLastValue(int seed) {
        Random random = new Random(seed);
        double[] values = DoubleStream.generate(random::nextGaussian).limit(600).toArray();
        SearchResult noise = SEARCH.withHorizon(12).run(Trajectory.of(Matrix.columnOf(values)));
        assertThat(noise.winner().regressor()).isEqualTo("naive(mean=true)");
        assertThat(noise.model().predict(new double[] {9})[0])
                .isCloseTo(Arrays.stream(values).average().orElseThrow(), within(1e-12));

        Arrays.parallelPrefix(values, Double::sum);
        for (Search search : List.of(SEARCH, SEARCH.withHorizon(12))) {
            SearchResult walk = search.run(Trajectory.of(Matrix.columnOf(values)));
            assertThat(walk.validation().hasSkill()).isFalse();
            assertThat(walk.model().warnings()).extracting(Warning::code).contains("no-skill");
            assertThat(walk.model().predict(new double[] {9})).containsExactly(9);
        }
    }

    @Test
    void aFewSeasonsOnATrendAreSpannedAndBeatTheLastSeason() {
        Trajectory all = seasonal(12, 120);
        Trajectory past = all.rowRange(0, 96);
        SearchResult result = SEARCH.withHorizon(24).run(past);
        assertThat(result.validation().horizon()).isEqualTo(24);
        assertThat(result.validation().naivePredictor()).isEqualTo(Validation.NaivePredictor.LAST_SEASON);
        assertThat(result.model().calibration().orElseThrow().horizon()).isEqualTo(24);
        Matrix truth = all.rowRange(96, 120).states();
        Matrix lastSeason = Koopman.parse("identity", "naive(season=12)")
                .fit(past)
                .forecast(past, 24)
                .states();
        assertThat(lastSeason)
                .isEqualTo(past.rowRange(84, 96)
                        .states()
                        .above(past.rowRange(84, 96).states()));
        assertThat(result.model().forecast(past, 24).states().minus(truth).norm())
                .isLessThan(0.3 * lastSeason.minus(truth).norm());
    }

    @Test
    void aLimitOnHistoryThatHidesASeasonIsNamed() {
        assertThat(SEARCH.withCandidates(10)
                        .withMaxHistory(20)
                        .withHorizon(10)
                        .run(seasonal(40, 400))
                        .model()
                        .warnings())
                .anyMatch(warning -> warning.code().equals("history-limit")
                        && warning.message().contains("season of 40 rows"));
    }

    @Test
    void aHorizonBeyondTheRecordIsSaid() {
        assertThat(SEARCH.withCandidates(10)
                        .withHorizon(500)
                        .run(seasonal(12, 120))
                        .model()
                        .warnings())
                .extracting(Warning::code)
                .contains("short-calibration");
    }

    /** A level of 300 that rises, a random pattern that repeats, and noise. */
    private static Trajectory seasonal(int season, int rows) {
        Random random = new Random(1);
        double[] pattern = random.doubles(season, -10, 10).toArray();
        return Trajectory.of(
                Matrix.of(rows, 1, (k, unused) -> 300 + 0.3 * k + pattern[k % season] + 0.3 * random.nextGaussian()));
    }
}
