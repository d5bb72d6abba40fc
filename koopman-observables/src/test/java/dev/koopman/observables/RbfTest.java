package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RbfTest {
    private static final String CENTERS = ", centers=[[1, 2], [-0.5, 0.25], [0, 0]])";

    /** The state (4, 6) is at r = 5 from the centre (1, 2). */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            kind=gaussian, shape=0.2;             0.36787944117144233; 1
            kind=inverse-quadratic, shape=0.4;    0.2;                 1
            kind=inverse-multiquadric, shape=0.4; 0.4472135954999579;  1
            kind=thin-plate;                      40.23594781085251;   0
            kind=polyharmonic, power=1;           5;                   0
            kind=polyharmonic;                    125;                 0
            kind=polyharmonic, power=4;           1005.8986952713127;  0
            kind=polyharmonic, power=5;           3125;                0
            """)
    void eachKindFollowsItsFormulaWithoutReadingTheData(String settings, double atFive, double atCenter) {
        Lifting lifting = Liftings.withoutData("rbf(" + settings + CENTERS, 2);

        assertThat(lifting.lift(4, 6)).hasSize(5).startsWith(4, 6);
        assertThat(lifting.lift(4, 6)[2]).isCloseTo(atFive, within(1e-14 * atFive));
        assertThat(Double.compare(lifting.lift(1, 2)[2], atCenter)).isZero();
        Liftings.assertOneResult(lifting);
        Liftings.assertExactPullBack(lifting, 0.3, -0.7);
        Liftings.assertExactPullBack(lifting, -0.5, 0.25);
        Liftings.assertRowsAllocateNothing(lifting);
    }

    @Test
    void featuresAreNamedAfterTheirKind() {
        assertThat(Liftings.withoutData("rbf(kind=thin-plate" + CENTERS, 2)
                        .output()
                        .state())
                .containsExactly("x1", "x2", "thin-plate_1", "thin-plate_2", "thin-plate_3");
    }

    @Test
    void kMeansFindsTheMeansOfSeparateClusters() {
        Matrix rows = Matrix.columnOf(-1, 0, 1, 98, 99, 103, 200, 202);

        assertThat(centers("rbf(count=3)", rows).column(0)).containsExactlyInAnyOrder(0, 100, 201);
    }

    @Test
    void sampledCentersAreDistinctRows() {
        Matrix rows = Matrix.of(60, 1, (i, j) -> i % 4);

        assertThat(centers("rbf(count=4, centers=sample)", rows).column(0)).containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    @Test
    void uniformCentersFillTheBoxOfTheData() {
        Matrix centers = centers("rbf(count=200, centers=uniform)", Matrix.of(new double[][] {{10, -3}, {20, -1}}));

        assertThat(Arrays.stream(centers.column(0)).min().orElseThrow()).isBetween(10.0, 10.5);
        assertThat(Arrays.stream(centers.column(0)).max().orElseThrow()).isBetween(19.5, 20.0);
        assertThat(Arrays.stream(centers.column(1))).allMatch(value -> value >= -3 && value <= -1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sample", "uniform", "kmeans"})
    void theSeedDecidesTheCenters(String placement) {
        Matrix rows = Liftings.random(200, 2, 5);
        String spec = "rbf(count=6, centers=" + placement;

        assertThat(centers(spec + ")", rows))
                .isEqualTo(centers(spec + ")", rows))
                .isNotEqualTo(centers(spec + ", seed=1)", rows));
    }

    @Test
    void theDefaultShapeFollowsTheUnitsOfTheData() {
        Matrix rows = Liftings.random(200, 2, 5);
        double[] small = Liftings.fit("rbf(count=6)", rows).lift(0.25, 0.5);
        double[] large = Liftings.fit("rbf(count=6)", rows.times(1024)).lift(256, 512);

        assertThat(Arrays.copyOfRange(large, 2, 8)).containsExactly(Arrays.copyOfRange(small, 2, 8), within(1e-12));
    }

    @Test
    void theDefaultShapeNeitherVanishesNorFlattensInManyDimensions() {
        Matrix rows = Liftings.random(300, 60, 5);
        double[] lifted = Liftings.fit("rbf(count=10)", rows)
                .lift(Liftings.random(1, 60, 6).row(0));

        assertThat(Arrays.stream(lifted, 60, 70)).allMatch(value -> value > 0.5 && value < 0.99);
    }

    @Test
    void constantDataGivesOneCenterAtTheDefaultCount() {
        assertThat(Liftings.fit("rbf", Matrix.columnOf(3, 3, 3, 3)).lift(3)).containsExactly(3, 1);
    }

    @Test
    void moreCentersThanDistinctRowsAreRefused() {
        assertThatThrownBy(() -> Liftings.fit("rbf(count=5)", Matrix.columnOf(1, 2, 3, 1, 2, 3)))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("5 distinct rows", "has 3", "centers=uniform");
    }

    @Test
    void centersOfAnotherWidthAreRefused() {
        assertThatThrownBy(() -> Liftings.withoutData("rbf(shape=1" + CENTERS, 3))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("2 coordinates", "3 channels");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            rbf(kind=thin-plate, shape=2); has no shape
            rbf(power=2);                  needs kind=polyharmonic
            rbf(count=2, centers=[[1]]);   lists 1 point
            rbf(centers=grid);             sample, uniform, kmeans or a list
            rbf(count=1000000000);         the limit is 20000
            """)
    void aSettingThatCannotBeUsedIsRefusedBeforeAnyPass(String spec, String message) {
        assertThatThrownBy(() -> Liftings.withoutData(spec, 1))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aRecipePrintsAsTheSpecThatParsesBackToIt() {
        Rbf listed = Rbf.ofKind(Rbf.Kind.POLYHARMONIC).withPower(4).withCenters(Matrix.rowOf(0.1, -2));
        Rbf placed =
                Rbf.ofCount(7).withCenters(Rbf.Placement.UNIFORM).withShape(0.5).withSeed(3);

        assertThat(Observables.parse("rbf(kind=polyharmonic, power=4, centers=[[0.1, -2]])"))
                .isEqualTo(listed);
        assertThat(Observables.parse(placed.toString())).isEqualTo(placed);
    }

    @Test
    void savedCentersThatAreNotFiniteAreRefused() {
        SavedPart part = SavedPart.builder("rbf", 1)
                .text("kind", "thin-plate")
                .array("centers", Matrix.rowOf(Double.NaN))
                .build();

        assertThatThrownBy(() -> Lifting.restore(part, Channels.of(1, 0)))
                .isInstanceOf(ModelFileException.class)
                .hasMessageContaining("centers");
    }

    private static Matrix centers(String spec, Matrix rows) {
        return Liftings.fit(spec, rows).save().array("centers");
    }
}
