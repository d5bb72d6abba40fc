package dev.koopman.analytics.folds;

import dev.koopman.analytics.runs.Predictor;
import dev.koopman.analytics.runs.Run;
import dev.koopman.analytics.runs.RunErrors;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Simulator;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Scores models by free runs on the rows that are held out, all on the same ones. An error is the root mean square over
 * steps and channels, in standard deviations of the sample, and is infinite for a model that diverges. Immutable.
 */
public final class HoldoutScorer {
    private static final double DIVERGED = 100;

    /** A short horizon would hide a slow instability, so one run of up to this many steps must stay within bounds. */
    private static final int ENDURANCE_STEPS = 1000;

    private static final double ENDURANCE_BOUND = 10;
    private static final int MAX_STEPS = 16_384;
    private static final int MAX_VALUES = 1 << 20;

    /** Where the horizon is short of a segment, this many runs cover each row. */
    private static final int OVERLAP = 4;

    private final Folds folds;

    private final double[] errorWeights;
    private final int startRows;
    private final List<Integer> scored = new ArrayList<>();
    private final List<List<Run>> runs = new ArrayList<>();

    /**
     * Takes the rows at the head of each segment from which models may start, and the most steps of a run.
     *
     * @throws DataException if that leaves nothing to predict
     */
    public HoldoutScorer(Folds folds, int startRows, int horizon) {
        this.folds = folds;
        this.startRows = startRows;

        errorWeights = folds.errorWeights();
        for (int fold = 0; fold < folds.count(); fold++) {
            Sample side = folds.heldOut(fold);
            runs.add(Run.over(
                    side.segments(),
                    startRows,
                    horizon,
                    Math.max(1, horizon / OVERLAP),
                    Math.max(1, Math.min(MAX_STEPS, MAX_VALUES / errorWeights.length))));
            if (runs.get(fold).stream().anyMatch(run -> weight(side, run) > 0)) {
                scored.add(fold);
            }
        }
        if (scored.isEmpty()) {
            throw new DataException("too few rows to validate: a part that is held out has "
                    + Wording.count(folds.length(), "row") + " in a row, and needs a weighted step after the "
                    + startRows + " that start a model");
        }
    }

    /** Returns the folds that have something to predict. */
    public List<Integer> folds() {
        return List.copyOf(scored);
    }

    /** Returns the steps of the longest run. */
    public int horizon() {
        return runs.stream().flatMap(List::stream).mapToInt(Run::steps).max().orElse(0);
    }

    /**
     * Returns a model's error on a fold.
     *
     * @throws SpecException if the model needs more rows to start than were set aside
     */
    public double error(KoopmanModel model, int fold) {
        if (model.startRows() > startRows) {
            throw new SpecException("the model starts from " + model.startRows() + " rows, and the validation allows "
                    + startRows + ": use fewer delays, or raise the most history");
        }
        Predictor predictor = new Simulator(model, folds.sample().schema());
        double error = error(runs.get(fold), predictor);
        return error <= DIVERGED && endures(fold, predictor, error) ? error : Double.POSITIVE_INFINITY;
    }

    /** Returns each scored fold's error of predicting that the state stays as it was last measured. */
    public double[] persistenceErrors() {
        Predictor last = Predictor.lastValue(errorWeights.length);
        return scored.stream().mapToDouble(fold -> error(runs.get(fold), last)).toArray();
    }

    /** Returns each scored fold's error of predicting the mean of its training side. */
    public double[] meanErrors() {
        return scored.stream()
                .mapToDouble(fold -> {
                    double[] mean = folds.training(fold).means();
                    return error(runs.get(fold), (run, step) -> mean);
                })
                .toArray();
    }

    private boolean endures(int fold, Predictor predictor, double error) {
        Run longest = runs.get(fold).stream()
                .max(Comparator.comparingInt(run -> run.segment().rows() - run.start()))
                .orElseThrow();
        int steps = Math.min(ENDURANCE_STEPS, longest.segment().rows() - 1 - longest.start());
        return steps <= longest.steps()
                || error(List.of(new Run(longest.segment(), longest.start(), steps)), predictor)
                        <= ENDURANCE_BOUND * Math.max(1, error);
    }

    private static double weight(Sample side, Run run) {
        return IntStream.range(0, run.steps())
                .mapToDouble(step -> side.weight(run.segment(), run.start() + step))
                .sum();
    }

    private double error(List<Run> chosen, Predictor predictor) {
        return new RunErrors(folds.sample(), errorWeights, chosen, predictor).overall();
    }
}
