package dev.koopman.regression;

import static dev.koopman.regression.Samples.assertClose;
import static dev.koopman.regression.Samples.assertEigenvalues;
import static dev.koopman.regression.Samples.codes;
import static dev.koopman.regression.Samples.fit;
import static dev.koopman.regression.Samples.gaussian;
import static dev.koopman.regression.Samples.noisy;
import static dev.koopman.regression.Samples.rate;
import static dev.koopman.regression.Samples.rotation;
import static dev.koopman.regression.Samples.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DmdOptionsTest {
    private static final Matrix A = rotation(0.99, 0.4);

    private static Matrix field(int channels, int rows) {
        return run(A, Matrix.columnOf(1, 0), rows).times(gaussian(2, channels, 1));
    }

    @ParameterizedTest
    @CsvSource({"200, 30", "20, 300"})
    void theOptimalThresholdKeepsTheSignalOfWideAndTallData(int channels, int rows) {
        KoopmanModel model = fit("dmd(rank=optimal)", Trajectory.of(noisy(field(channels, rows), 0.01, 2)));
        assertEigenvalues(model.spectrum().eigenvalues(), A, 1e-3);
    }

    @Test
    void theOptimalThresholdUsesTheTrueNumberOfPairs() {
        // The median is 1. At β = 5 / 1000 the threshold is 1.44; at the summary's own β = 1/2 it would be 2.17.
        Matrix x = LinearAlgebra.standard().qr(gaussian(1000, 5, 3)).q().scaleColumns(9, 1.5, 1, 0.9, 0.8);
        assertThat(fit("dmd(rank=optimal)", SnapshotPairs.of(x, x)).a().rows()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1", "0.76, 1", "0.77, 2", "0.96, 3", "1, 3"})
    void energyIsAShareOfTheSquaredSingularValues(double share, int rank) {
        Matrix x = LinearAlgebra.standard().qr(gaussian(20, 3, 3)).q().scaleColumns(4, 2, 1);
        KoopmanModel model = fit("dmd(energy=" + share + ")", SnapshotPairs.of(x, x));
        assertThat(model.a().rows()).isEqualTo(rank);
        assertClose(model.diagnostics().get("singular-values").values(), Matrix.columnOf(4, 2, 1), 1e-13);
    }

    @Test
    void exactModesLieInTheLaterSnapshotsAndProjectedOnesInTheEarlier() {
        Matrix x = gaussian(3, 10, 1);
        Matrix y = gaussian(3, 10, 2);
        LinearAlgebra algebra = LinearAlgebra.standard();
        Map.of("exact", y, "projected", x).forEach((kind, span) -> {
            Matrix modes = fit("dmd(rank=3, modes=" + kind + ")", SnapshotPairs.of(x, y))
                    .spectrum()
                    .modes();
            Matrix basis = algebra.qr(span.transpose()).q();
            assertClose(basis.times(basis.adjoint().times(modes)), modes, 1e-12);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"dmd(rank=2, tlsRank=2)", "fbdmd", "optdmd(rank=2)"})
    void theVariantsForNoiseHaveLessBiasInTheDampingThanDmd(String variant) {
        Matrix clean = run(rotation(Math.exp(-0.002), 0.3), Matrix.columnOf(1, 0), 200);
        double plain = 0;
        double other = 0;
        for (int seed = 0; seed < 8; seed++) {
            Trajectory data = Trajectory.of(noisy(clean, 0.1, seed));
            plain += (rate(fit("dmd", data)).real() + 0.002) / 8;
            other += (rate(fit(variant, data)).real() + 0.002) / 8;
        }
        // DMD's bias is the noise's share of the variance, 0.01 / 0.35.
        assertThat(plain).isCloseTo(-0.028, within(0.005));
        assertThat(Math.abs(other)).isLessThan(Math.abs(plain) / 20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dmd(rank=2, tlsRank=2)", "dmd(rank=2, svd=randomized)", "fbdmd(rank=2)", "optdmd(rank=2)"})
    void complexDataGivesItsOwnEigenvaluesAndPredictions(String regressor) {
        Matrix a = gaussian(2, 2, 5, true).times(0.1).plus(Matrix.identity(2).times(0.9));
        Trajectory data = Trajectory.of(run(a, gaussian(2, 1, 6, true), 20).times(gaussian(2, 30, 7, true)));
        KoopmanModel model = fit(regressor, data);
        assertEigenvalues(model.spectrum().eigenvalues(), a, 1e-9);
        assertClose(model.simulate(data).states(), data.states(), 1e-9);
    }

    @Test
    void theRandomisedSvdRepeatsForASeedAndAgreesWithTheExactOne() {
        Trajectory data = Trajectory.of(noisy(field(300, 40), 0.05, 2));
        KoopmanModel first = fit("dmd(rank=2, svd=randomized, seed=1)", data);
        assertThat(fit("dmd(rank=2, svd=randomized, seed=1)", data).a()).isEqualTo(first.a());
        assertThat(fit("dmd(rank=2, svd=randomized, seed=2)", data).a()).isNotEqualTo(first.a());
        assertEigenvalues(
                first.spectrum().eigenvalues(), fit("dmd(rank=2)", data).a(), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dmd(rank=2)",
                "fbdmd(rank=2)",
                "optdmd(rank=2)",
                "stable",
                "mpedmd(rank=2)",
                "generator",
                "pidmd(structure=unitary)"
            })
    void aWideFieldHasASmallOperatorAndModesInItsOwnChannels(String regressor) {
        // A square matrix of these channels would not fit the tests' memory.
        KoopmanModel model = fit(regressor, Trajectory.of(field(17_000, 6)));
        assertThat(model.spectrum().modes().shape()).isEqualTo("17000 × 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dmd(rank=5)", "fbdmd(rank=5)", "optdmd(rank=5)", "hdmd(delays=3, rank=5)"})
    void aRankAboveTheDatasIsLoweredWithAWarning(String regressor) {
        KoopmanModel model = fit(regressor, Trajectory.of(field(6, 30)));
        assertThat(codes(model)).containsExactly("rank-lowered");
        assertEigenvalues(model.spectrum().eigenvalues(), A, 1e-10);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"identity; ", "identity; , rank=2", "identity; , offset=true", "standardize; , offset=true"})
    void aKnownInputMatrixIdentifiesAUnderFeedback(String observables, String more) {
        Matrix a = Matrix.of(new double[][] {{1.2, 0.3}, {0, 0.6}});
        Matrix b = Matrix.columnOf(1, 0.5);
        Matrix gain = Matrix.rowOf(-0.7, 0.1);
        Matrix x = run(a.plus(b.times(gain)), Matrix.columnOf(4, 7), 10);
        KoopmanModel model = fit(
                observables,
                "dmdc(b=[[1], [0.5]]" + (more == null ? "" : more) + ")",
                Trajectory.of(x).withInputs(x.times(gain.transpose())));
        assertThat(model.predict(new double[] {1, 2}, 3)).containsExactly(new double[] {4.8, 2.7}, within(1e-9));
    }

    @Test
    void anInputMatrixOfTheWrongShapeIsRefused() {
        Trajectory data = Trajectory.of(gaussian(9, 2, 1)).withInputs(gaussian(9, 1, 2));
        assertThatThrownBy(() -> fit("dmdc(b=[[1, 0]])", data))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("must be 2 × 1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dmd(rank=2, energy=0.9)",
                "dmd(svd=randomized)",
                "dmd(rank=optimal, svd=randomized)",
                "dmd(rank=0)",
                "dmdc(b=[[1]], outputRank=1)",
                "pidmd(structure=banded, rank=2)",
                "pidmd(structure=unitary, bandwidth=2)",
                "havok(delays=3, rank=1)",
                "optdmd(bags=1)"
            })
    void settingsThatCannotAllHoldAreRefused(String spec) {
        assertThatThrownBy(() -> Regressor.parse(spec)).isInstanceOf(SpecException.class);
    }

    @Test
    void forwardBackwardSquaresToForwardTimesInverseBackward() {
        Matrix x = noisy(run(rotation(0.99, 2.5), Matrix.columnOf(1, 0), 60).scaleColumns(1, 3), 0.1, 4);
        Matrix before = x.rowRange(0, 59);
        Matrix after = x.rowRange(1, 60);
        Matrix forward = fit("edmd", SnapshotPairs.of(before, after)).a();
        Matrix backward = fit("edmd", SnapshotPairs.of(after, before)).a();
        KoopmanModel model = fit("fbdmd", Trajectory.of(x));
        assertClose(model.a().times(model.a()).times(backward), forward, 1e-12);
        assertThat(rate(model).imag()).isCloseTo(2.5, within(0.02));
    }

    @Test
    void forwardBackwardSurvivesOppositeEigenvalues() {
        Matrix a = rotation(1, Math.PI / 2);
        for (int seed = 0; seed < 10; seed++) {
            Trajectory data = Trajectory.of(noisy(run(a, Matrix.columnOf(1, 0), 200), 0.05, seed));
            assertEigenvalues(fit("fbdmd", data).spectrum().eigenvalues(), a, 0.02);
        }
    }
}
