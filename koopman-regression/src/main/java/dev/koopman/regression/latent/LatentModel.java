package dev.koopman.regression.latent;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Table;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.regression.subspace.HiddenState;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts trained members into the form z′ = A z + B u + g(z, u), in the units of the data. Their states stand side by side in
 * z = (s₁, s₂, …, y, 1), and y′ is the mean of their outputs. A and B are the linearisation about the mean state and input, so g has
 * neither a value nor a slope there.
 */
final class LatentModel {
    /** The steps from which the noise model is estimated. */
    private static final int NOISE_STEPS = 2000;

    private final List<Member> members;
    private final TrainingSet data;
    private final int delays;
    private final StateNetwork network;
    private final int hidden;
    private final int outputs;
    private final int size;

    /** Takes the earlier rows of the members' encoders, which count increments where an output integrates. */
    LatentModel(List<Member> members, TrainingSet data, int delays) {
        this.members = members;
        this.data = data;
        this.delays = delays;
        network = members.get(0).network();
        hidden = members.size() * network.order();
        outputs = network.outputs();
        size = hidden + outputs + 1;
    }

    /** Returns the model of a lifting's features. */
    Estimate estimate(Lifting lifting) {
        int rows = delays + (data.integrating.isEmpty() ? 0 : 1);
        Matrix encoder =
                members.stream().map(Member::encoder).reduce(Matrix::above).orElseThrow();
        encoder = HiddenState.inMeasuredUnits(encoder, data.outputs, data.inputs, delays)
                .times(toIncrements(rows));
        Estimate estimate = HiddenState.estimate(
                dynamics(),
                HiddenState.window(lifting.output(), rows),
                encoder,
                IntStream.range(0, outputs).toArray(),
                Matrix.identity(size).rowRange(hidden, hidden + outputs));
        double[] errors = members.stream().mapToDouble(Member::error).toArray();
        return withNoise(estimate, lifting).withDiagnostic(Table.of("latent-members", "error", errors));
    }

    private Dynamics dynamics() {
        // Each matrix acts on (z, u). The constant feature and the integrators keep their values.
        int all = size + network.inputs();
        Matrix linear = Matrix.of(size, all, (i, j) -> {
            int output = i - hidden;
            if (j == size - 1 && output >= 0) {
                return output == outputs ? 1 : data.outputs.mean(output);
            }
            return i == j && data.integrating.contains(output) ? 1 : 0;
        });
        Matrix arguments = Matrix.zeros(0, all);
        Matrix effects = Matrix.zeros(size, 0);
        Matrix tangents = Matrix.zeros(size, all);
        for (int index = 0; index < members.size(); index++) {
            Member member = members.get(index);
            Matrix x = toArguments(index);
            Matrix w = fromResults(index).times(network.w(member.weights().column(0)));
            Matrix v = network.v(member.weights().column(0));
            Matrix byUnits = w.columnRange(network.linear(), network.width());
            linear = linear.plus(w.columnRange(0, network.linear()).times(x));
            arguments = arguments.above(v.times(x));
            effects = effects.beside(byUnits);
            tangents =
                    tangents.plus(byUnits.times(tangent(v, member.meanState())).times(x));
        }
        Matrix whole = linear.plus(tangents);
        Dynamics dynamics = Dynamics.discrete(whole.columnRange(0, size), whole.columnRange(size, all));
        return network.units() == 0
                ? dynamics
                : dynamics.withNonlinearPart(
                        nonlinearPart(arguments, tangents.times(-1).beside(effects)));
    }

    /** Returns the affine map of x that touches φ = tanh(V x) at the mean. */
    private Matrix tangent(Matrix v, Matrix meanState) {
        double[] at = v.times(meanState.above(Matrix.zeros(network.inputs(), 1)).above(Matrix.identity(1)))
                .column(0);
        return Matrix.of(v.rows(), v.columns(), (unit, j) -> {
            double value = Math.tanh(at[unit]);
            double slope = 1 - value * value;
            return slope * v.get(unit, j) + (j == v.columns() - 1 ? value - slope * at[unit] : 0);
        });
    }

    /** Returns the map from (z, u) to a member's x = [s; standardised u; 1]. */
    private Matrix toArguments(int member) {
        int order = network.order();
        return Matrix.of(network.linear(), size + network.inputs(), (i, j) -> {
            int input = i - order;
            if (input < 0 || input == network.inputs()) {
                return j == (input < 0 ? member * order + i : size - 1) ? 1 : 0;
            }
            double factor = data.inputs.factor(input);
            return j == size + input ? factor : j == size - 1 ? -factor * data.inputs.mean(input) : 0;
        });
    }

    /** Returns the map from a member's [s′; standardised y′] to its part of z′. */
    private Matrix fromResults(int member) {
        int order = network.order();
        return Matrix.of(size, order + outputs, (i, j) -> {
            if (j < order) {
                return i == member * order + j ? 1 : 0;
            }
            return i == hidden + j - order ? data.outputs.deviation(j - order) / members.size() : 0;
        });
    }

    /** Returns g = mix · [x; tanh(arguments · x)] for x = (z, u). The layer is the saved form of a network, which every model can load. */
    private Lifting nonlinearPart(Matrix arguments, Matrix mix) {
        Channels channels = Channels.of(arguments.columns(), 0);
        SavedPart layer = SavedPart.builder("layer", 1)
                .array("weights", arguments)
                .array("bias", Matrix.zeros(arguments.rows(), 1))
                .text("activation", "tanh")
                .build();
        SavedPart units = SavedPart.builder("network", 1)
                .children("layers", List.of(layer))
                .textList("names", Channels.numbered("unit", arguments.rows()))
                .build();
        Lifting features = Lifting.identity(channels).plus(Lifting.restore(units, channels));
        return features.then(AffineMap.of(features.output(), Channels.numbered("g", size), mix));
    }

    /** Returns the map from a window of so many earlier rows, and a 1, to the encoder's window with its increments. */
    private Matrix toIncrements(int rows) {
        int inputs = network.inputs();
        int firstInput = (delays + 1) * outputs;
        int columns = (rows + 1) * outputs + rows * inputs + 1;
        return Matrix.of(firstInput + delays * inputs + 1, columns, (i, j) -> {
            if (i < firstInput) {
                return j == i ? 1 : j == i + outputs && data.integrating.contains(i % outputs) ? -1 : 0;
            }
            return j == (i == firstInput + delays * inputs ? columns - 1 : i + (rows - delays) * outputs) ? 1 : 0;
        });
    }

    /**
     * The process noise is what moves the encoded state beyond the model's step. The outputs' errors of one step are taken as the
     * sensors' noise, and as a disturbance of an integrator too, which has no other way to follow its measurement.
     */
    private Estimate withNoise(Estimate estimate, Lifting lifting) {
        int stride = (TrainingSet.steps(data.sequences) - 1) / NOISE_STEPS + 1;
        List<double[]> weights =
                members.stream().map(member -> member.weights().column(0)).toList();
        Matrix errors = Matrix.of(data.sequences.stream()
                .flatMap(sequence -> IntStream.iterate(delays, row -> row < sequence.steps(), row -> row + stride)
                        .mapToObj(row -> stepErrors(sequence, row, weights)))
                .toArray(double[][]::new));
        Matrix covariance = errors.transpose().times(errors).times(1.0 / errors.rows());
        double[] disturbed = IntStream.range(0, hidden + outputs)
                .mapToDouble(i -> i < hidden || data.integrating.contains(i - hidden) ? 1 : 0)
                .toArray();
        return HiddenState.withNoise(
                estimate,
                covariance.scaleRows(disturbed).scaleColumns(disturbed),
                covariance.rowRange(hidden, hidden + outputs).columnRange(hidden, hidden + outputs),
                lifting);
    }

    /** Returns the weighted errors in the states and the outputs after one step from a row. */
    private double[] stepErrors(Sequence sequence, int row, List<double[]> weights) {
        int order = network.order();
        double[] errors = new double[hidden + outputs];
        double[] next = new double[order + outputs];
        for (int index = 0; index < members.size(); index++) {
            Member member = members.get(index);
            network.step(
                    weights.get(index),
                    sequence,
                    row,
                    Arrays.copyOf(member.encode(sequence, row, delays), network.width()),
                    next);
            double[] encoded = member.encode(sequence, row + 1, delays);
            for (int i = 0; i < order; i++) {
                errors[index * order + i] = encoded[i] - next[i];
            }
            for (int i = 0; i < outputs; i++) {
                errors[hidden + i] +=
                        (sequence.output(row + 1, i) - next[order + i]) * data.outputs.deviation(i) / members.size();
            }
        }
        return Arrays.stream(errors)
                .map(error -> error * sequence.rootWeight(row))
                .toArray();
    }
}
