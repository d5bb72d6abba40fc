package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.RefinementSchedule;
import dev.koopman.analytics.adjoint.RefinementValidator;
import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.HoldoutScorer;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.analytics.search.strategy.Stopwatch;
import dev.koopman.api.data.Progress;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Fits candidates to the folds and scores them. A failure becomes a record. Safe to share between threads. */
final class CandidateEvaluator {
    /** A fit may take this many passes over the source: two for statistics, and one for the summary. */
    private static final int PASSES = 3;

    private final Folds folds;
    private final HoldoutScorer scorer;
    private final Execution execution;
    private final double readSeconds;

    /** By observables. A fit that found its pass remembered says nothing of how long a new one takes. */
    private final Map<String, Double> slowestFit = new ConcurrentHashMap<>();

    CandidateEvaluator(Folds folds, HoldoutScorer scorer, Execution execution, double readSeconds) {
        this.folds = folds;
        this.scorer = scorer;
        this.execution = execution.withProgress(Progress.NONE);
        this.readSeconds = readSeconds;
    }

    /**
     * Tries candidates with the same observables, and hands each over in order as soon as it is complete. It takes them
     * through one fold at a time, while that fold's pass is at hand.
     */
    void evaluate(List<CandidateSpec> family, Consumer<Evaluation> results) {
        List<PartialEvaluation> partials =
                family.stream().map(PartialEvaluation::new).toList();
        int last = scorer.folds().size() - 1;
        for (int i = 0; i <= last; i++) {
            for (PartialEvaluation partial : partials) {
                partial.take(i);
                if (i == last) {
                    results.accept(partial.result());
                }
            }
        }
    }

    private final class PartialEvaluation {
        private final CandidateSpec spec;
        private final double[] errors = new double[scorer.folds().size()];
        private @Nullable RefinementValidator validator;
        private Optional<RefinementSchedule> schedule = Optional.empty();
        private @Nullable Evaluation failure;
        private double refineSeconds;
        private boolean refinable;
        private int size;
        private int startRows;

        PartialEvaluation(CandidateSpec spec) {
            this.spec = spec;
        }

        void take(int index) {
            if (failure != null) {
                return;
            }
            try {
                score(index, spec.refined() ? this::refine : this::fit);
            } catch (RuntimeException problem) {
                Progress.checkInterrupt();
                failure = Evaluation.threw(spec, problem);
            } catch (OutOfMemoryError tooLarge) {
                failure = Evaluation.failed(spec, "it ran out of memory");
            }
        }

        Evaluation result() {
            if (failure != null) {
                return failure;
            }
            double trainingRows = folds.training(scorer.folds().get(0)).rows();
            double seconds = PASSES * readSeconds
                    + slowestFit.getOrDefault(spec.observables(), 0.0)
                            * folds.sample().sourceRows()
                            / trainingRows
                    + refineSeconds * folds.sample().rows() / trainingRows;
            return new Evaluation(
                    Candidate.scored(spec, errors, size, startRows), schedule, refinable, seconds, Optional.empty());
        }

        private void score(int index, IntFunction<KoopmanModel> models) {
            int fold = scorer.folds().get(index);
            KoopmanModel model = models.apply(fold);
            size = Math.max(size, model.dynamics().size());
            startRows = model.startRows();
            refinable = RefinementValidator.accepts(model);
            errors[index] = scorer.error(model, fold);
            if (Double.isInfinite(errors[index])) {
                failure = Evaluation.failed(spec, "it diverged");
            } else if (schedule.isPresent() && schedule.get().horizon().isEmpty()) {
                failure = Evaluation.failed(spec, "refinement did not improve it");
            }
        }

        private KoopmanModel fit(int fold) {
            Stopwatch stopwatch = Stopwatch.start();
            KoopmanModel model = folds.fit(spec.recipe(), fold, execution);
            slowestFit.merge(spec.observables(), stopwatch.seconds(), Math::max);
            return model;
        }

        private KoopmanModel refine(int fold) {
            if (validator == null) {
                Stopwatch stopwatch = Stopwatch.start();
                validator = new RefinementValidator(
                        spec.recipe(), folds, RefinementValidator.STANDARD_ITERATIONS, execution);
                schedule = Optional.of(validator.run(RefinementValidator.standardHorizons(folds)));
                refineSeconds = stopwatch.seconds() / folds.count();
            }
            return validator.model(fold);
        }
    }
}
