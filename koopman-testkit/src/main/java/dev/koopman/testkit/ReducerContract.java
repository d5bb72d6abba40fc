package dev.koopman.testkit;

import static dev.koopman.testkit.matrix.Matrices.assertClose;
import static dev.koopman.testkit.matrix.Matrices.graded;
import static dev.koopman.testkit.matrix.Matrices.gram;
import static dev.koopman.testkit.matrix.Matrices.product;
import static dev.koopman.testkit.matrix.Matrices.random;
import static dev.koopman.testkit.matrix.Matrices.unitary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reduction of many rows to a factor. */
interface ReducerContract extends UnderTest {
    @ParameterizedTest
    @CsvSource({"0,4,1", "5,0,2", "3,9,2", "9,9,4", "10,9,1", "700,1,700", "1300,11,97", "1300,6,1300"})
    default void theFactorHasTheGramMatrixOfTheRowsSoFar(int rows, int columns, int block) {
        for (boolean complex : new boolean[] {false, true}) {
            Matrix all = random(rows, columns, complex, 1);
            try (RowReducer reducer = algebra().reducer(columns, complex)) {
                for (int from = 0; from < rows; from += block) {
                    int to = Math.min(rows, from + block);
                    double[][] arrays = arraysOf(all.rowRange(from, to));
                    reducer.add(arrays, to - from);
                    assertThat(Arrays.deepEquals(arrays, arraysOf(all.rowRange(from, to))))
                            .isTrue();
                    if (from == 2 * block) {
                        assertClose(gram(reducer.factor()), gram(all.rowRange(0, to)));
                    }
                }
                Matrix factor = reducer.factor();
                assertThat(factor.rows()).isEqualTo(Math.min(rows, columns));
                assertThat(factor.isComplex()).isEqualTo(complex);
                assertClose(gram(factor), gram(all));
            }
        }
    }

    @Test
    default void factorsOfBothKindsMergeLikeTheirRows() {
        Matrix real = random(40, 6, false, 1);
        Matrix complex = random(4, 6, true, 2);
        try (RowReducer merged = algebra().reducer(6, true)) {
            merged.add(reduce(complex));
            merged.add(reduce(real));
            assertClose(gram(merged.factor()), gram(real.above(complex)));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void eachColumnKeepsItsOwnAccuracyAtAnyScale(boolean complex) {
        Matrix rows = random(600, 5, complex, 1);
        Matrix factor = reduce(rows.scaleColumns(graded(5, -290, 290)));
        assertClose(gram(factor.scaleColumns(graded(5, 290, -290))), gram(rows));
    }

    @Test
    default void smallSingularValuesSurviveTheReduction() {
        double[] values = graded(5, 0, -12);
        Matrix rows = product(unitary(40, false, 1).columnRange(0, 5).scaleColumns(values), unitary(5, false, 2));
        assertThat(algebra().svd(reduce(rows)).values()).containsExactly(values, within(2e-15));
    }

    @Test
    default void manyEqualAndZeroColumnsAreReduced() {
        Matrix rows = Matrix.of(300, 40, (i, j) -> j % 8 == 0 ? 0 : 0.1);
        assertClose(gram(reduce(rows)), gram(rows));
    }

    @Test
    default void fewRowsOfVeryManyColumnsNeedNoSquare() {
        Matrix rows = Matrix.of(2, 200_000, (i, j) -> i + j % 7);
        try (RowReducer reducer = algebra().reducer(rows.columns(), false)) {
            reducer.add(rows);
            reducer.add(arraysOf(rows), 2);
            Matrix factor = reducer.factor();
            assertThat(factor.shape()).isEqualTo("4 × 200000");
            assertClose(
                    gram(factor.selectColumns(3, 199_999)),
                    gram(rows.selectColumns(3, 199_999)).times(2));
        }
    }

    @ParameterizedTest
    @CsvSource({"2,0", "700,0", "700,2"})
    default void aValueThatIsNotFiniteDoesNotPassUnnoticed(int rows, int column) {
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
            Matrix a = Matrix.of(rows, 3, (i, j) -> i == 1 && j == column ? bad : Math.sin(i * (j + 1)));
            assertThatThrownBy(() -> reduce(a)).isInstanceOf(NumericalException.class);
        }
    }

    @Test
    default void rowsThatDoNotFitAndAClosedReducerAreRefused() {
        RowReducer reducer = algebra().reducer(2, false);
        reducer.add(random(5, 2, false, 1));
        assertThatThrownBy(() -> reducer.add(Matrix.zeros(1, 3))).isInstanceOf(DataException.class);
        assertThatThrownBy(() -> reducer.add(random(1, 2, true, 1))).isInstanceOf(DataException.class);
        assertThatThrownBy(() -> reducer.add(new double[3][4], 4)).isInstanceOf(DataException.class);
        assertThatThrownBy(() -> reducer.add(new double[2][4], 5)).isInstanceOf(DataException.class);
        reducer.close();
        reducer.close();
        assertThatThrownBy(reducer::factor).isInstanceOf(IllegalStateException.class);
    }

    @Test
    default void anInterruptStopsAnAdditionAndKeepsTheRowsBeforeIt() {
        Matrix before = random(5, 5, false, 1);
        try (RowReducer reducer = algebra().reducer(5, false)) {
            reducer.add(before);
            Thread.currentThread().interrupt();
            try {
                assertThatThrownBy(() -> reducer.add(Matrix.zeros(10_000, 5)))
                        .isInstanceOf(CancellationException.class);
            } finally {
                assertThat(Thread.interrupted()).isTrue();
            }
            assertClose(gram(reducer.factor()), gram(before));
        }
    }

    private Matrix reduce(Matrix rows) {
        try (RowReducer reducer = algebra().reducer(rows.columns(), rows.isComplex())) {
            reducer.add(rows);
            return reducer.factor();
        }
    }

    /** Returns the columns, each followed by a value that the reducer must not read. */
    private static double[][] arraysOf(Matrix rows) {
        Matrix planes = rows.isComplex() ? rows.realPart().beside(rows.imagPart()) : rows;
        Matrix padded = planes.above(Matrix.of(1, planes.columns(), (i, j) -> Double.NaN));
        return IntStream.range(0, padded.columns()).mapToObj(padded::column).toArray(double[][]::new);
    }
}
