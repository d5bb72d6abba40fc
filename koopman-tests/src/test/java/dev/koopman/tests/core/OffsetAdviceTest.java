package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static dev.koopman.tests.core.Samples.codes;
import static dev.koopman.tests.core.Samples.gaussian;
import static dev.koopman.tests.core.Samples.run;
import static dev.koopman.tests.core.Samples.stableSystem;
import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OffsetAdviceTest {
    private static final String CODE = "needs-offset";
    private static final Trajectory DECAY = Trajectory.of(Matrix.of(30, 2, (k, j) -> Math.pow(0.8 - 0.1 * j, k)));

    @ParameterizedTest
    @ValueSource(strings = {"edmd", "edmd(ridge=1e-6)", "dmd(rank=2)", "fbdmd", "generator", "optdmd(rank=2)"})
    void centringALinearSystemIsWarnedOf(String regressor) {
        assertThat(Koopman.parse("standardize", regressor).fit(DECAY).warnings())
                .filteredOn(warning -> warning.code().equals(CODE))
                .extracting(Warning::message)
                .singleElement()
                .asString()
                .contains("offset", "standardize(center=false)");
    }

    @ParameterizedTest
    @CsvSource({
        "identity, edmd",
        "standardize, edmd(offset=true)",
        "standardize(center=false), edmd",
        "standardize | polynomial, edmd",
        "identity, generator",
        "standardize, generator(offset=true)",
        "identity, optdmd(rank=2)"
    })
    void aFitThatIsExactIsNot(String observables, String regressor) {
        assertThat(warnings(observables, regressor, DECAY)).doesNotContain(CODE);
    }

    @Property(seed = "1", tries = 20)
    void aNoisyPlantIsWarnedOfJustWhenItRestsAwayFromZero(
            @ForAll long seed, @ForAll boolean complex, @ForAll boolean tiny) {
        Random random = new Random(seed);
        Trajectory data = run(stableSystem(random, 2, 1, complex), random, 1000, 0.01);
        double unit = tiny ? 1e-6 : 1;

        for (String regressor : List.of("edmd", "generator")) {
            assertThat(warnings("identity", regressor, shifted(data, 0, unit))).doesNotContain(CODE);
            assertThat(warnings("identity", regressor, shifted(data, 300, unit)))
                    .contains(CODE);
        }
    }

    @Test
    void aLevelThatNoiseMovesIsWarnedOfAndARandomWalkIsNot() {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            Trajectory level = run(Dynamics.discrete(Matrix.rowOf(0.9)), random, 2000, 1);
            Trajectory walk = run(Dynamics.discrete(Matrix.rowOf(1)), random, 2000, 1);

            assertThat(warnings("identity", "edmd", shifted(level, 300, 1))).contains(CODE);
            assertThat(warnings("identity", "edmd", shifted(walk, 300, 1))).doesNotContain(CODE);
        }
    }

    @ParameterizedTest
    @CsvSource({"2, false", "2, true", "40, false"})
    void aSummaryHasTheSumsOfItsColumns(int delays, boolean weighted) {
        Random random = new Random(1);
        Matrix series = gaussian(random, 3000, 1, false);
        double[] weights =
                random.doubles(3000).map(weight -> weighted ? weight : 1).toArray();
        Trajectory data = weighted ? Trajectory.of(series).withWeights(weights) : Trajectory.of(series);
        Lifting lifting = DataProfile.of(data).fit(Observables.parse("delay(count=" + delays + ")"));
        Matrix expected = Matrix.of(
                1,
                delays + 2,
                (unused, j) -> IntStream.range(delays, 2999)
                        .mapToDouble(k -> weights[k] * series.get(j <= delays ? k - j : k + 1, 0))
                        .sum());

        try (DataPasses passes = DataPasses.of(data)) {
            PairSummary summary =
                    passes.summarize(lifting, PairColumns.of(lifting).withNext(0), Execution.standard());
            PairSummary tripled = PairSummary.restore(summary.scale(2).save())
                    .merge(summary, Execution.standard().linearAlgebra());
            assertClose(tripled.sums().orElseThrow(), expected.times(3), 1e-13);
        }
    }

    private static Trajectory shifted(Trajectory data, double level, double unit) {
        Matrix states = data.states();
        Matrix moved = Matrix.ofComplex(
                        states.rows(),
                        states.columns(),
                        (k, j) -> states.entry(k, j).plus(Complex.of(level)))
                .times(unit);
        return Trajectory.of(states.isComplex() ? moved : moved.realPart()).withInputs(data.inputs());
    }

    private static List<String> warnings(String observables, String regressor, Trajectory data) {
        return codes(Koopman.parse(observables, regressor).fit(data).warnings());
    }
}
