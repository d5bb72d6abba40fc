package dev.koopman.nn;

import ai.djl.ndarray.NDManager;
import dev.koopman.api.data.Channels;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.spec.Arguments;
import dev.koopman.nn.Nndmd.Optimizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** One fit: holds episodes out, trains at growing horizons, and gives the result in the user's units. */
final class Training {
    /** The most by which the horizon grows from one stage to the next. */
    private static final int GROWTH = 4;

    /** The loss beyond which a model is called poor. Predicting the mean costs 1 in prediction alone. */
    private static final double POOR_LOSS = 0.5;

    private final Arguments arguments;
    private final BatchExecutor executor;
    private final Execution execution;
    private final Random random;
    private final Architecture shape;
    private final Units units;
    private final Optimizer optimizer;
    private final List<TrainingData.Episode> training;
    private final List<TrainingData.Episode> validation;
    private final int lookahead;

    Training(Arguments arguments, TrainingData episodes, BatchExecutor executor, Execution execution) {
        this.arguments = arguments;
        this.executor = executor;
        this.execution = execution;
        random = new Random(arguments.get(Hyperparameters.SEED));
        shape = new Architecture(
                arguments,
                episodes.states().means().length,
                episodes.inputs().means().length,
                episodes.rate(),
                execution.linearAlgebra());
        units = new Units(episodes.states(), episodes.inputs(), arguments.get(Hyperparameters.GENERATOR));
        optimizer = arguments
                .find(Hyperparameters.OPTIMIZER)
                .orElse(episodes.rows() <= Hyperparameters.FULL_BATCH_ROWS ? Optimizer.LBFGS : Optimizer.ADAM);
        List<TrainingData.Episode> all = new ArrayList<>(episodes.normalised(units.inputCentres()));
        Collections.shuffle(all, random);
        validation = holdOut(all, arguments.get(Hyperparameters.VALIDATION));
        training = all.subList(validation.size(), all.size());
        lookahead = Math.min(
                arguments.find(Hyperparameters.LOOKAHEAD).orElse(Hyperparameters.USUAL_LOOKAHEAD),
                training.stream().mapToInt(TrainingData.Episode::steps).max().orElseThrow());
    }

    /** Returns the first episodes, up to their share, and never so long that they hold most of the data. */
    private static List<TrainingData.Episode> holdOut(List<TrainingData.Episode> all, double share) {
        long room = all.stream().mapToLong(TrainingData.Episode::steps).sum() / 2;
        int count = 0;
        while (count < (int) (share * all.size()) && all.get(count).steps() <= room) {
            room -= all.get(count++).steps();
        }
        return all.subList(0, count);
    }

    /** Returns the horizons from 1 to the lookahead, in equal ratios. */
    static int[] horizons(int lookahead) {
        int growths = (int) Math.ceil(Math.log(lookahead) / Math.log(GROWTH) - 1e-9);
        return IntStream.rangeClosed(0, growths)
                .map(i -> i == 0 ? 1 : (int) Math.round(Math.pow(lookahead, (double) i / growths)))
                .toArray();
    }

    Estimate run(Channels lifted) {
        int[] horizons = horizons(lookahead);
        TrainingLog log = new TrainingLog(
                execution.progress(),
                Arrays.stream(horizons).mapToLong(this::iterations).sum());
        Loss loss = new Loss(shape, arguments, executor);
        Checkpoint best = new Checkpoint(shape.initial(random), 1);
        for (int horizon : horizons) {
            best = train(loss, horizon, best.parameters(), log);
        }
        return units.estimate(shape, best.parameters(), lifted, execution.linearAlgebra())
                .withDiagnostic(log.table(!validation.isEmpty()))
                .withWarnings(warnings(log, best.loss()));
    }

    private Checkpoint train(Loss loss, int horizon, double[] start, TrainingLog log) {
        Checkpoint best = new Checkpoint(start, arguments.get(Hyperparameters.PATIENCE));
        try (NDManager manager = executor.manager().newSubManager()) {
            Stage stage = new Stage(
                    loss,
                    horizon,
                    batches(training, horizon, manager),
                    batches(validation, horizon, manager),
                    best,
                    log);
            int planned = iterations(horizon);
            int taken = switch (optimizer) {
                case LBFGS -> stage.lbfgs(planned);
                case ADAM -> stage.adam(planned, arguments.get(Hyperparameters.LEARNING_RATE), random);
            };
            log.skip(planned - taken);
        }
        return best;
    }

    private int iterations(int horizon) {
        int full = arguments
                .find(Hyperparameters.ITERATIONS)
                .orElse(
                        optimizer == Optimizer.LBFGS
                                ? Hyperparameters.LBFGS_ITERATIONS
                                : Hyperparameters.ADAM_ITERATIONS);
        return horizon == lookahead ? full : full - full / 2;
    }

    private List<WindowBatch> batches(List<TrainingData.Episode> episodes, int horizon, NDManager manager) {
        List<Window> windows = Window.over(episodes, horizon, lookahead);
        switch (optimizer) {
            case ADAM -> Collections.shuffle(windows, random);
            // Windows of like length need the least padding.
            case LBFGS -> windows.sort(Comparator.comparingInt(Window::steps));
        }
        return WindowBatch.all(windows, arguments.get(Hyperparameters.BATCH_SIZE), manager);
    }

    private List<Warning> warnings(TrainingLog log, double finalLoss) {
        List<Warning> warnings = new ArrayList<>();
        int asked = arguments.find(Hyperparameters.LOOKAHEAD).orElse(lookahead);
        if (asked > lookahead) {
            warnings.add(new Warning(
                    "lookahead-lowered",
                    "nndmd was asked for lookahead=" + asked + ", but the longest training episode has "
                            + Wording.count(lookahead, "step") + ", so the loss looks no further"));
        }
        if (log.setbacks() > 0) {
            warnings.add(new Warning(
                    "training-diverged",
                    "the loss overflowed or ran away " + Wording.count(log.setbacks(), "time")
                            + ", and training went back to its best parameters. If the model is poor, try "
                            + (optimizer == Optimizer.ADAM ? "a lower learningRate" : "generator=dissipative")
                            + " or a shorter lookahead."));
        }
        if (finalLoss > POOR_LOSS) {
            warnings.add(new Warning(
                    "poor-fit",
                    "the loss over " + Wording.count(lookahead, "step") + " ended at " + Wording.number(finalLoss)
                            + ", where predicting the mean costs about 1. Try a larger latent, more iterations, or"
                            + " delays if the state is not all measured."));
        }
        return warnings;
    }
}
