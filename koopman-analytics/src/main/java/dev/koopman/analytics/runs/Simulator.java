package dev.koopman.analytics.runs;

import dev.koopman.api.data.Schema;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Takes a model along {@link Run}s. Any derived input stays at zero, as in a forecast: it would come from the very rows
 * that are predicted. It belongs to one thread.
 */
public final class Simulator implements Predictor {
    private final KoopmanModel model;
    private final Schema schema;
    private final int lead;
    private final double[] input;
    private final double[] window;
    private @Nullable Stepper stepper;

    /** Takes the schema of the segments that the runs lie in, whose channels are the model's. */
    public Simulator(KoopmanModel model, Schema schema) {
        this.model = model;
        this.schema = schema;
        lead = inputLead(model);
        input = new double[schema.channels().inputWidth()];
        window = new double[model.startRows() * schema.channels().width()];
    }

    /** Returns how many rows after a step's start lies the row whose input drives it. */
    public static int inputLead(KoopmanModel model) {
        return model.hasFeedthrough() ? 1 : 0;
    }

    /** Returns about how many multiplications a step of a model takes, by which callers bound their work. */
    public static double operationsPerStep(KoopmanModel model) {
        double size = model.liftedDimension();
        return size
                * (size * (1 + model.dynamics().bilinear().size())
                        + model.schema().channels().width());
    }

    @Override
    public double[] predict(Run run, int step) {
        Segment segment = run.segment();
        int row = run.start() + step;
        if (step == 0 || stepper == null) {
            segment.window(row, schema.channels(), lead, window);
            stepper = stepper == null ? model.stepper(window) : stepper;
            stepper.reset(window);
        }
        for (int i = 0; i < input.length; i++) {
            input[i] = segment.get(row + lead, schema.channels().stateWidth() + i);
        }
        int time = schema.timeColumn();
        return stepper.stepAlong(schema, input, time < 0 ? 0 : segment.get(row + 1, time) - segment.get(row, time));
    }
}
