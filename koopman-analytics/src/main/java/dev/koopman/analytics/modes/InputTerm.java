package dev.koopman.analytics.modes;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.Hold;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Stepper;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a model adds to z′ beyond one free step of A: the work of the input and, at uneven times, of the odd duration. */
final class InputTerm {
    private final LinearAlgebra algebra;
    private final double step;

    /** The dynamics of one step. Where a {@link #stepper} is needed, only their A is meant. */
    private final Dynamics discrete;

    /** Advances z itself, where no one matrix does: at uneven times, or under continuous bilinear dynamics. */
    private final @Nullable Stepper stepper;

    InputTerm(KoopmanModel model, Schema data, LinearAlgebra algebra) {
        this.algebra = algebra;
        Dynamics dynamics = model.dynamics().withHold(Hold.CONSTANT);
        boolean continuous = dynamics.isContinuous();
        step = continuous && data.sampling() == Schema.Sampling.EVEN ? data.timeStep() : model.timeStep();
        discrete = continuous ? Dynamics.continuous(dynamics.a(), dynamics.b()).toDiscrete(step) : dynamics;
        Channels channels = Channels.of(dynamics.size(), dynamics.b().columns())
                .withComplex(data.channels().complex());
        stepper = continuous
                        && (data.sampling() == Schema.Sampling.UNEVEN
                                || !dynamics.bilinear().isEmpty())
                ? KoopmanModel.of(Lifting.identity(channels), dynamics, step).stepper(new double[channels.stateWidth()])
                : null;
    }

    /** Returns the duration of the free step. */
    double step() {
        return step;
    }

    /** Returns z′ less the term. The matrices have a row for each pair. */
    Matrix removeFrom(Matrix next, Matrix current, Matrix inputs, double[] durations) {
        if (stepper != null) {
            return next.minus(advance(stepper, current, inputs, durations))
                    .plus(algebra.multiply(current, discrete.a().transpose()));
        }
        Matrix free = inputs.columns() == 0
                ? next
                : next.minus(algebra.multiply(inputs, discrete.b().transpose()));
        for (int i = 0; i < discrete.bilinear().size(); i++) {
            Matrix product =
                    algebra.multiply(current, discrete.bilinear().get(i).transpose());
            int input = i;
            free = free.minus(
                    inputs.isComplex()
                            ? Matrix.ofComplex(
                                    product.rows(),
                                    product.columns(),
                                    (row, j) -> product.entry(row, j).times(inputs.entry(row, input)))
                            : product.scaleRows(inputs.column(input)));
        }
        return free;
    }

    private static Matrix advance(Stepper stepper, Matrix current, Matrix inputs, double[] durations) {
        Matrix starts = planes(current);
        Matrix held = planes(inputs);
        Matrix ends = Matrix.of(IntStream.range(0, current.rows())
                .mapToObj(row -> {
                    stepper.reset(starts.row(row));
                    return stepper.step(held.row(row), durations[row]).clone();
                })
                .toArray(double[][]::new));
        int size = current.columns();
        return current.isComplex()
                ? Matrix.ofComplex(ends.columnRange(0, size), ends.columnRange(size, 2 * size))
                : ends;
    }

    private static Matrix planes(Matrix values) {
        return values.isComplex() ? values.realPart().beside(values.imagPart()) : values;
    }
}
