package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FourierTest {
    @Test
    void innerProductsApproachTheGaussianKernelAsTheCountGrows() {
        double few = kernelError(10);
        double some = kernelError(300);
        double many = kernelError(10_000);

        assertThat(some).isLessThan(few);
        // A mean of n cosines has a standard deviation under 1 / √(2n), which is 0.007.
        assertThat(many).isLessThan(some).isLessThan(0.015);
    }

    @Test
    void theStateIsFollowedByACosineAndASineOfEachSavedFrequency() {
        Lifting lifting = Liftings.withoutData("fourier(count=2, gamma=1)", 1);
        double[] omega = lifting.save().array("frequencies").column(0);
        double[] expected = {
            3, Math.cos(3 * omega[0]), Math.sin(3 * omega[0]), Math.cos(3 * omega[1]), Math.sin(3 * omega[1])
        };
        Arrays.setAll(expected, j -> j == 0 ? 3 : expected[j] / Math.sqrt(2));

        assertThat(lifting.output().state()).containsExactly("x1", "cos_1", "sin_1", "cos_2", "sin_2");
        assertThat(lifting.lift(3)).containsExactly(expected, within(1e-15));
    }

    @Test
    void tilesRowsAndGradientsAgree() {
        Lifting lifting = Liftings.withoutData("fourier(count=7, gamma=2)", 3);

        Liftings.assertOneResult(lifting);
        Liftings.assertExactPullBack(lifting, 0.3, -0.7, 0.1);
        Liftings.assertRowsAllocateNothing(lifting);
    }

    @Test
    void theDefaultGammaFollowsTheUnitsOfTheData() {
        Matrix rows = Liftings.random(50, 2, 5);
        double[] small = Liftings.fit("fourier(count=3)", rows).lift(0.25, 0.5);
        double[] large = Liftings.fit("fourier(count=3)", rows.times(1000)).lift(250, 500);

        assertThat(Arrays.copyOfRange(large, 2, 8)).containsExactly(Arrays.copyOfRange(small, 2, 8), within(1e-12));
    }

    @Test
    void anotherSeedGivesOtherFrequencies() {
        DataProfile data = DataProfile.of(Channels.of(2, 0));
        Fourier recipe = Fourier.ofCount(3).withGamma(1);

        assertThat(data.fit(recipe).save())
                .isEqualTo(data.fit(recipe).save())
                .isNotEqualTo(data.fit(recipe.withSeed(1)).save());
    }

    @Test
    void bothFeaturesOfAFrequencyCountTowardsTheLimit() {
        assertThatThrownBy(() -> Liftings.withoutData("fourier(count=10001)", 2))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("20002 features");
    }

    /** Returns the root mean square error over pairs of random states. */
    private static double kernelError(int count) {
        Lifting lifting = Liftings.withoutData("fourier(gamma=0.7, count=" + count + ")", 3);
        Matrix states = Liftings.random(30, 3, 7);
        double squares = 0;
        for (int row = 0; row < states.rows(); row += 2) {
            double[] a = lifting.lift(states.row(row));
            double[] b = lifting.lift(states.row(row + 1));
            double distance = IntStream.range(0, 3)
                    .mapToDouble(j -> Math.pow(a[j] - b[j], 2))
                    .sum();
            double product =
                    IntStream.range(3, a.length).mapToDouble(j -> a[j] * b[j]).sum();
            squares += Math.pow(product - Math.exp(-0.7 * distance), 2);
        }
        return Math.sqrt(squares / 15);
    }
}
