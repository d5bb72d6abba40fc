package dev.koopman.differentiation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExactnessTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            finite-difference; 2
            finite-difference(order=4); 4
            savitzky-golay; 3
            savitzky-golay(window=21, degree=12); 12
            spectral(periodic=false); 2
            spectral(periodic=false, cutoff=3); 2
            spline; 1
            spline(smoothing=5); 1
            trend-filtered; 1
            trend-filtered(order=1); 2
            trend-filtered(order=2); 3
            trend-filtered(order=0, penalty=1); 1
            trend-filtered(order=1, penalty=1); 2
            trend-filtered(order=2, penalty=1e300); 3
            """)
    void polynomialsUpToItsDegreeAreExactInEveryRowAndChannel(String spec, int degree) {
        Differentiator method = Differentiator.parse(spec);
        for (int rows : new int[] {method.leastRows(), 60}) {
            for (boolean uneven : new boolean[] {false, method.capabilities().contains(Capability.UNEVEN_TIMES)}) {
                double[] times = Samples.times(rows, uneven);
                Matrix powers = Matrix.of(rows, degree + 1, (i, j) -> Math.pow(times[i] - 0.31, j));
                Matrix slopes = Matrix.of(rows, degree + 1, (i, j) -> j * Math.pow(times[i] - 0.31, j - 1));
                assertThat(Samples.largestError(method.differentiate(powers, times), slopes))
                        .isLessThan(1e-9);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            finite-difference; false; 2
            finite-difference; true; 2
            finite-difference(order=4); false; 4
            finite-difference(order=4); true; 4
            savitzky-golay(window=7, degree=3); false; 3
            savitzky-golay(window=9, degree=4); true; 4
            spectral(periodic=false); false; 2
            spline(smoothing=0); true; 1
            trend-filtered(penalty=0); false; 2
            trend-filtered(order=2, penalty=0); true; 4
            """)
    void theLargestErrorFallsAtItsOrder(String spec, boolean uneven, int order) {
        double[] errors = IntStream.of(101, 201)
                .mapToObj(rows -> Samples.times(rows, uneven))
                .mapToDouble(times -> Samples.largestError(
                        Differentiator.parse(spec).differentiate(Samples.of(times, t -> Math.exp(2 * t)), times),
                        Samples.of(times, t -> 2 * Math.exp(2 * t))))
                .toArray();
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(order, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"finite-difference", "savitzky-golay", "spectral", "spline", "trend-filtered(order=1)"})
    void aChangeOfUnitsOnlyScalesTheDerivative(String spec) {
        Differentiator method = Differentiator.parse(spec);
        Matrix values = Samples.noisy(Samples.times(80, false), t -> Math.sin(7 * t), 0.02);
        Matrix plain = method.differentiate(values, 1);
        Matrix scaled = method.differentiate(values.times(1e-150), 1e9).times(1e159);
        assertThat(Samples.largestError(scaled, plain)).isLessThan(1e-8);
    }

    @ParameterizedTest
    @ValueSource(ints = {15, 16, 211, 1000})
    void theSpectralDerivativeIsExactOnWavesOfAnyLength(int rows) {
        double[] times = IntStream.range(0, rows)
                .mapToDouble(row -> 2 * Math.PI * row / rows)
                .toArray();
        Trajectory data = Trajectory.of(Samples.of(times, t -> 3 + Math.sin(t) + Math.cos(7 * t)))
                .withTimes(times);
        Trajectory all = Spectral.create().differentiate(data);
        assertThat(Samples.largestError(all.states(), Samples.of(times, t -> Math.cos(t) - 7 * Math.sin(7 * t))))
                .isLessThan(1e-11);
        assertThat(all.warnings()).isEmpty();
        Matrix slow = Spectral.create().withCutoff(0.5).differentiate(data).states();
        assertThat(Samples.largestError(slow, Samples.of(times, Math::cos))).isLessThan(1e-11);
    }

    @Test
    void theSpectralDerivativeWarnsOfDataThatIsNotPeriodicOrRepeatsItsFirstRow() {
        double[] times = Samples.times(100, false);
        for (Matrix values : List.of(Samples.of(times, t -> t), Samples.of(times, t -> Math.sin(2 * Math.PI * t)))) {
            DataSource derivatives =
                    Spectral.create().differentiate(Trajectories.of(Trajectory.of(values), Trajectory.of(values)));
            assertThat(Trajectories.from(derivatives).warnings())
                    .extracting(Warning::code)
                    .containsExactly("not-periodic");
        }
    }

    @Test
    void unevenTimesAreRefusedByTheSpectralDerivativeWhichNamesTheOthers() {
        double[] times = Samples.times(20, true);
        assertThatThrownBy(() -> Spectral.create().differentiate(Samples.of(times, t -> t), times))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("finite-difference, savitzky-golay, spline, trend-filtered");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "finite-difference(order=3)",
                "savitzky-golay(window=4)",
                "savitzky-golay(window=3)",
                "spline(smoothing=-1)",
                "trend-filtered(order=3)"
            })
    void impossibleSettingsAreRefused(String spec) {
        assertThatThrownBy(() -> Differentiator.parse(spec)).isInstanceOf(SpecException.class);
    }
}
