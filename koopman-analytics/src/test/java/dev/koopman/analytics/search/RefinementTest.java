package dev.koopman.analytics.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.folds.Records;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Table;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RefinementTest {
    private static final Koopman RECIPE = Koopman.parse("delay(count=1, inputs=true)", "edmd");

    @Test
    void itRemovesTheDampingThatNoiseAddsToLeastSquares() {
        Trajectory noisy = Records.oscillator(1200, 0.5, 1);
        RefinementResult refined = Refinement.create().run(RECIPE, noisy);

        assertThat(RECIPE.fit(noisy).spectrum().spectralRadius()).isLessThan(0.9);
        // The start of each run is noisy too, which leaves a small bias.
        assertThat(refined.model().spectrum().spectralRadius()).isCloseTo(Records.RADIUS, within(0.01));
        assertThat(refined.isRefined()).isTrue();
        assertThat(refined.toString()).contains("was kept");
        Trajectory unseen = Records.oscillator(300, 0, 2);
        assertThat(refined.model().score(unseen).nrmse())
                .isLessThan(RECIPE.fit(noisy).score(unseen).nrmse() / 4);

        Table path = refined.model().diagnostics().get("refinement");
        assertThat(path.column("error")).startsWith(refined.errorBefore()).contains(refined.errorAfter());
        assertThat(path.column("horizon")).isSorted();
        assertThat(KoopmanModel.restore(refined.model().save()).a())
                .isEqualTo(refined.model().a());
    }

    @Test
    void aModelThatItCannotImproveIsLeftAsItWasAndSaysSo() {
        Trajectory exact = Records.oscillator(200, 0, 1);
        RefinementResult refined = Refinement.create().run(RECIPE, exact);
        assertThat(refined.isRefined()).isFalse();
        assertThat(refined.model().a()).isEqualTo(RECIPE.fit(exact).a());
        assertThat(refined.model().warnings()).extracting(Warning::code).contains("not-refined");
    }

    @Test
    void whatOnlyFitsTheTrainingNoiseIsNotKept() {
        Trajectory noise =
                Records.noise(240, 1, 1).withInputs(Records.noise(240, 1, 2).states());
        RefinementResult refined = Refinement.create()
                .withHorizons(20)
                .run(Koopman.parse("delay(count=12, inputs=true)", "edmd(ridge=1000)"), noise);
        assertThat(refined.isRefined()).isFalse();
        assertThat(refined.model().diagnostics().get("refinement").column("error")[1])
                .isGreaterThan(refined.errorBefore());
    }

    @Test
    void aDescentThatOverfitsStartsAgainUnderAPenalty() {
        Koopman tooRich = Koopman.parse("delay(count=20, inputs=true)", "edmd");
        Trajectory few = Records.oscillator(160, 1, 1);
        RefinementResult refined = Refinement.create().run(tooRich, few);
        Table path = refined.model().diagnostics().get("refinement");
        double[] chosen = path.column("chosen");
        assertThat(IntStream.range(0, chosen.length).filter(stage -> chosen[stage] == 1))
                .singleElement()
                .matches(stage -> path.column("penalty")[stage] > 0);
        Trajectory unseen = Records.oscillator(1000, 0, 2);
        assertThat(refined.model().score(unseen).nrmse())
                .isLessThan(tooRich.fit(few).score(unseen).nrmse());
    }

    @Test
    void whatCannotBeRefinedIsRefused() {
        Trajectory complex = Trajectory.of(Records.noise(40, 1, 1).states().toComplex());
        assertThatThrownBy(() -> Refinement.create().run(Koopman.parse("identity", "edmd"), complex))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("complex");
        assertThatThrownBy(() -> Refinement.create().withHorizons(5, 0)).isInstanceOf(SpecException.class);
    }

    @Test
    void anInterruptStopsIt() {
        Execution interrupting = Execution.standard().withProgress((stage, done, total) -> {
            if (stage.startsWith("validating")) {
                Thread.currentThread().interrupt();
            }
        });
        assertThatThrownBy(() ->
                        Refinement.create().run(RECIPE.withExecution(interrupting), Records.oscillator(200, 1, 1)))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
