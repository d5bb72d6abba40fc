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
    private final Workers workers;
    private final Execution execution;
    private final Random random;
    private final Architecture shape;
    private final Units units;
    private final Optimizer optimizer;
    private final List<Episodes.Episode> training;
    private final List<Episodes.Episode> validation;
    private final int lookahead;

    Training(Arguments arguments, Episodes episodes, Workers workers, Execution execution) {
        this.arguments = arguments;
        this.workers = workers;
        this.execution = execution;
        random = new Random(arguments.get(Options.SEED));
        shape = new Architecture(
                arguments,
                episodes.states().means().length,
                episodes.inputs().means().length,
                episodes.rate(),
                execution.linearAlgebra());
        units = new Units(episodes.states(), episodes.inputs(), arguments.get(Options.GENERATOR));
        optimizer = arguments
                .find(Options.OPTIMIZER)
                .orElse(episodes.rows() <= Options.FULL_BATCH_ROWS ? Optimizer.LBFGS : Optimizer.ADAM);
        List<Episodes.Episode> all = new ArrayList<>(episodes.normalised(units.inputCentres()));
        Collections.shuffle(all, random);
        validation = holdOut(all, arguments.get(Options.VALIDATION));
        training = all.subList(validation.size(), all.size());
        lookahead = Math.min(
                arguments.find(Options.LOOKAHEAD).orElse(Options.USUAL_LOOKAHEAD),
                training.stream().mapToInt(Episodes.Episode::steps).max().orElseThrow());
    }

    /** Returns the first episodes, up to their share, and never so long that they hold most of the data. */
    private static List<Episodes.Episode> holdOut(List<Episodes.Episode> all, double share) {
        long room = all.stream().mapToLong(Episodes.Episode::steps).sum() / 2;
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
        History history = new History(
                execution.progress(),
                Arrays.stream(horizons).mapToLong(this::iterations).sum());
        Loss loss = new Loss(shape, arguments, workers);
        Checkpoint best = new Checkpoint(shape.initial(random), 1);
        for (int horizon : horizons) {
            best = train(loss, horizon, best.parameters(), history);
        }
        return units.estimate(shape, best.parameters(), lifted, execution.linearAlgebra())
                .withDiagnostic(history.table(!validation.isEmpty()))
                .withWarnings(warnings(history, best.loss()));
    }

    private Checkpoint train(Loss loss, int horizon, double[] start, History history) {
        Checkpoint best = new Checkpoint(start, arguments.get(Options.PATIENCE));
        try (NDManager manager = workers.manager().newSubManager()) {
            Stage stage = new Stage(
                    loss,
                    horizon,
                    batches(training, horizon, manager),
                    batches(validation, horizon, manager),
                    best,
                    history);
            int planned = iterations(horizon);
            int taken = switch (optimizer) {
                case LBFGS -> stage.lbfgs(planned);
                case ADAM -> stage.adam(planned, arguments.get(Options.LEARNING_RATE), random);
            };
            history.skip(planned - taken);
        }
        return best;
    }

    private int iterations(int horizon) {
        int full = arguments
                .find(Options.ITERATIONS)
                .orElse(optimizer == Optimizer.LBFGS ? Options.LBFGS_ITERATIONS : Options.ADAM_ITERATIONS);
        return horizon == lookahead ? full : full - full / 2;
    }

    private List<Batch> batches(List<Episodes.Episode> episodes, int horizon, NDManager manager) {
        List<Window> windows = Window.over(episodes, horizon, lookahead);
        switch (optimizer) {
            case ADAM -> Collections.shuffle(windows, random);
            // Windows of like length need the least padding.
            case LBFGS -> windows.sort(Comparator.comparingInt(Window::steps));
        }
        return Batch.all(windows, arguments.get(Options.BATCH_SIZE), manager);
    }

    private List<Warning> warnings(History history, double finalLoss) {
        List<Warning> warnings = new ArrayList<>();
        int asked = arguments.find(Options.LOOKAHEAD).orElse(lookahead);
        if (asked > lookahead) {
            warnings.add(new Warning(
                    "lookahead-lowered",
                    "nndmd was asked for lookahead=" + asked + ", but the longest training episode has "
                            + Wording.count(lookahead, "step") + ", so the loss looks no further"));
        }
        if (history.setbacks() > 0) {
            warnings.add(new Warning(
                    "training-diverged",
                    "the loss overflowed or ran away " + Wording.count(history.setbacks(), "time")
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
