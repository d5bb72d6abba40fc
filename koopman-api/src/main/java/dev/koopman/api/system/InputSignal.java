package dev.koopman.api.system;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;

/**
 * What drives a system's inputs in an {@link Experiment}. Each value is held from its row to the next. Where a system
 * has several inputs, a square or a sine runs j times as fast on the j-th, so that their effects can be told apart.
 * Immutable.
 */
public abstract sealed class InputSignal permits Waveform, RecordedSignal {
    /** Writes the inputs of one episode's rows, which are asked for in order. */
    interface Sampler {
        void sample(int row, double[] input);
    }

    InputSignal() {}

    /**
     * Makes the signal that a spec names: {@code random(amplitude=, hold=)}, {@code square(amplitude=, period=)} or
     * {@code sine(amplitude=, period=)}. Each also takes {@code offset=}, which is added to its values.
     *
     * @throws SpecException for any other
     */
    public static InputSignal parse(String spec) {
        return Waveform.of(Spec.parse(spec));
    }

    /** Returns values that are uniform in [−amplitude, amplitude), drawn anew at each step. */
    public static InputSignal random(double amplitude) {
        return random(amplitude, 1);
    }

    /** Returns values that are uniform in [−amplitude, amplitude), each held for {@code hold} steps. */
    public static InputSignal random(double amplitude, int hold) {
        return new Waveform(
                Waveform.RANDOM.defaults().with(Waveform.AMPLITUDE, amplitude).with(Waveform.HOLD, hold));
    }

    /** Returns values that are uniform within the amplitude of an offset, each held for {@code hold} steps. */
    public static InputSignal random(double amplitude, int hold, double offset) {
        return new Waveform(Waveform.RANDOM
                .defaults()
                .with(Waveform.AMPLITUDE, amplitude)
                .with(Waveform.HOLD, hold)
                .with(Waveform.OFFSET, offset));
    }

    /** Returns +amplitude for the first half of each period and −amplitude for the second. The period is a time. */
    public static InputSignal square(double amplitude, double period) {
        return new Waveform(
                Waveform.SQUARE.defaults().with(Waveform.AMPLITUDE, amplitude).with(Waveform.PERIOD, period));
    }

    /** Returns amplitude · sin(2π t / period). */
    public static InputSignal sine(double amplitude, double period) {
        return new Waveform(
                Waveform.SINE.defaults().with(Waveform.AMPLITUDE, amplitude).with(Waveform.PERIOD, period));
    }

    /**
     * Returns given values, with a row for each step and a column for each input, for every episode alike. An
     * experiment that gives no number of steps generates as many rows as there are here.
     */
    public static InputSignal of(Matrix values) {
        return new RecordedSignal(List.of(values), OptionalDouble.empty());
    }

    /**
     * Reads given values into memory: the source's inputs or, if it has none, its state. One episode of them drives
     * every episode; several drive one each. A time step that the source states becomes the experiment's.
     *
     * @throws DataException if the rows are {@linkplain Schema.Sampling#UNEVEN uneven}, or a value is not finite
     */
    public static InputSignal of(DataSource source) {
        return RecordedSignal.read(source);
    }

    /** Refuses an experiment that this signal cannot drive. Where the steps are absent, the signal sets them. */
    abstract void check(DynamicalSystem system, double timeStep, OptionalInt steps);

    abstract Sampler sampler(int episode, double timeStep, RandomGenerator random);

    /** Returns the number of different episodes that it holds: 1 if it suits any number. */
    int episodes() {
        return 1;
    }

    OptionalInt steps(int episode) {
        return OptionalInt.empty();
    }

    OptionalDouble timeStep() {
        return OptionalDouble.empty();
    }
}
