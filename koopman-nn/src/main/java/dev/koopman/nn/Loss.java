package dev.koopman.nn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.spec.Arguments;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The recurrent loss of a parameter vector over batches, as {@link Nndmd} defines it. For one thread. */
final class Loss {
    private final Architecture shape;
    private final BatchExecutor executor;
    private final double[] coefficients;
    private final NDArray coefficientTensor;

    /** The expanded parameters, which PyTorch reads in place. A direct buffer is freed late, so there is only one. */
    private final ByteBuffer buffer;

    Loss(Architecture shape, Arguments arguments, BatchExecutor executor) {
        this.shape = shape;
        this.executor = executor;
        coefficients = new double[] {
            1.0 / shape.features,
            arguments.get(Hyperparameters.LINEARITY) / shape.latent,
            arguments.get(Hyperparameters.RECONSTRUCTION) / shape.features
        };
        coefficientTensor = executor.manager().create(coefficients);
        buffer = ByteBuffer.allocateDirect(Double.BYTES * shape.size()).order(ByteOrder.nativeOrder());
    }

    /** Returns the loss, which is infinite where anything overflows. */
    double value(List<WindowBatch> batches, double[] parameters) {
        return evaluate(batches, parameters, new double[0]);
    }

    /** Returns the loss, and writes its gradient over the zeros of an array that is not empty. */
    double evaluate(List<WindowBatch> batches, double[] parameters, double[] gradient) {
        if (!isFinite(parameters)
                || !withoutOverflow(() -> buffer.asDoubleBuffer().put(shape.expand(parameters)))) {
            return Double.POSITIVE_INFINITY;
        }
        double weight = batches.stream().mapToDouble(WindowBatch::weight).sum();
        double[] errors = new double[coefficients.length];
        boolean differentiate = gradient.length > 0;
        executor.map(batches, batch -> sums(batch, differentiate), sums -> {
            Arrays.setAll(errors, i -> errors[i] + sums[0][i] / weight);
            Arrays.setAll(gradient, i -> gradient[i] + sums[1][i] / weight);
        });
        double loss = IntStream.range(0, errors.length)
                .mapToDouble(i -> coefficients[i] * errors[i])
                .sum();
        boolean usable = Double.isFinite(loss)
                && isFinite(gradient)
                && (!differentiate || withoutOverflow(() -> shape.pullBack(parameters, gradient)));
        return usable ? loss : Double.POSITIVE_INFINITY;
    }

    /**
     * Returns one batch's errors, and their gradient. DJL's GradientCollector is one to a JVM; the calls beneath it
     * belong to a thread, so that batches, fits and the application's own training can run side by side.
     */
    private double[][] sums(WindowBatch batch, boolean differentiate) {
        JniUtils.setGradMode(differentiate);
        NDArray flat = executor.manager().create(buffer.duplicate(), new Shape(shape.size()), DataType.FLOAT64);
        flat.setRequiresGradient(differentiate);
        NDArray errors = new Graph(shape, flat).errors(batch);
        if (!differentiate) {
            return new double[][] {take(errors), {}};
        }
        JniUtils.backward((PtNDArray) errors, (PtNDArray) coefficientTensor, false, false);
        return new double[][] {take(errors), take(flat.getGradient())};
    }

    /**
     * Returns a tensor's values, and frees it. To copy from a GPU, DJL adds a manager below the tensor's and never closes
     * it, so the tensor first moves to one that ends here.
     */
    private double[] take(NDArray tensor) {
        try (NDManager brief = executor.manager().newSubManager()) {
            tensor.attach(brief);
            return tensor.toDoubleArray();
        }
    }

    private static boolean withoutOverflow(Runnable work) {
        try {
            work.run();
            return true;
        } catch (NumericalException overflow) {
            return false;
        }
    }

    private static boolean isFinite(double[] values) {
        return Arrays.stream(values).allMatch(Double::isFinite);
    }
}
