package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.Rehearsal;
import dev.koopman.analytics.adjoint.Rehearser;
import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.Judge;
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

/** Fits choices to the folds and scores them. A failure becomes a record. Safe to share between threads. */
final class Examiner {
    /** A fit may take this many passes over the source: two for statistics, and one for the summary. */
    private static final int PASSES = 3;

    private final Folds folds;
    private final Judge judge;
    private final Execution execution;
    private final double readSeconds;

    /** By observables. A fit that found its pass remembered says nothing of how long a new one takes. */
    private final Map<String, Double> slowestFit = new ConcurrentHashMap<>();

    Examiner(Folds folds, Judge judge, Execution execution, double readSeconds) {
        this.folds = folds;
        this.judge = judge;
        this.execution = execution.withProgress(Progress.NONE);
        this.readSeconds = readSeconds;
    }

    /**
     * Tries choices with the same observables, and hands each over in order as soon as it is complete. It takes them
     * through one fold at a time, while that fold's pass is at hand.
     */
    void examine(List<Choice> family, Consumer<Trial> results) {
        List<Attempt> attempts = family.stream().map(Attempt::new).toList();
        int last = judge.folds().size() - 1;
        for (int i = 0; i <= last; i++) {
            for (Attempt attempt : attempts) {
                attempt.take(i);
                if (i == last) {
                    results.accept(attempt.result());
                }
            }
        }
    }

    private final class Attempt {
        private final Choice choice;
        private final double[] errors = new double[judge.folds().size()];
        private @Nullable Rehearser rehearser;
        private Optional<Rehearsal> rehearsal = Optional.empty();
        private @Nullable Trial failure;
        private double refineSeconds;
        private boolean refinable;
        private int size;
        private int startRows;

        Attempt(Choice choice) {
            this.choice = choice;
        }

        void take(int index) {
            if (failure != null) {
                return;
            }
            try {
                score(index, choice.refined() ? this::refine : this::fit);
            } catch (RuntimeException problem) {
                Progress.checkInterrupt();
                failure = Trial.threw(choice, problem);
            } catch (OutOfMemoryError tooLarge) {
                failure = Trial.failed(choice, "it ran out of memory");
            }
        }

        Trial result() {
            if (failure != null) {
                return failure;
            }
            double trainingRows = folds.training(judge.folds().get(0)).rows();
            double seconds = PASSES * readSeconds
                    + slowestFit.getOrDefault(choice.observables(), 0.0)
                            * folds.sample().sourceRows()
                            / trainingRows
                    + refineSeconds * folds.sample().rows() / trainingRows;
            return new Trial(
                    Candidate.scored(choice, errors, size, startRows), rehearsal, refinable, seconds, Optional.empty());
        }

        private void score(int index, IntFunction<KoopmanModel> models) {
            int fold = judge.folds().get(index);
            KoopmanModel model = models.apply(fold);
            size = Math.max(size, model.dynamics().size());
            startRows = model.startRows();
            refinable = Rehearser.accepts(model);
            errors[index] = judge.error(model, fold);
            if (Double.isInfinite(errors[index])) {
                failure = Trial.failed(choice, "it diverged");
            } else if (rehearsal.isPresent() && rehearsal.get().horizon().isEmpty()) {
                failure = Trial.failed(choice, "refinement did not improve it");
            }
        }

        private KoopmanModel fit(int fold) {
            Clock clock = Clock.start();
            KoopmanModel model = folds.fit(choice.recipe(), fold, execution);
            slowestFit.merge(choice.observables(), clock.seconds(), Math::max);
            return model;
        }

        private KoopmanModel refine(int fold) {
            if (rehearser == null) {
                Clock clock = Clock.start();
                rehearser = new Rehearser(choice.recipe(), folds, Rehearser.STANDARD_ITERATIONS, execution);
                rehearsal = Optional.of(rehearser.run(Rehearser.standardHorizons(folds)));
                refineSeconds = clock.seconds() / folds.count();
            }
            return rehearser.model(fold);
        }
    }
}
