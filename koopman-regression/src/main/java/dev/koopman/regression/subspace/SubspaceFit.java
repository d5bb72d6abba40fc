package dev.koopman.regression.subspace;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.regression.leastsquares.Truncation;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The fit of {@code subspace}, from the summary of long windows to a model. Its state s is that of the present row. Under
 * feedthrough the read-out also needs that row's input, which is then the next part of z.
 */
public final class SubspaceFit {
    /** A pole that grows more than this over a window would drown the other states in rounding. No bounded record shows one. */
    private static final double MAX_GROWTH = 1e6;

    /**
     * Noise and a needless state give poles that would grow this much over an episode, and ruin its free run. They are reflected, unless
     * that makes the windows' error so many times larger, as it does where the system does grow or is held by a controller.
     */
    private static final double EPISODE_GROWTH = 3;

    private static final double GROWTH_EVIDENCE = 1.3;

    /** The present row counts this little in the state that the encoder is fitted to, since the encoder sees the same noise. */
    private static final double PRESENT_WEIGHT = 0.03;

    /** The ridge on the encoder, for standardised rows. It only settles the dependence among the rows of exact data. */
    private static final double ENCODER_RIDGE = 1e-10;

    private final FitContext context;
    private final LinearAlgebra algebra;
    private final int past;
    private final int lead;
    private final ChannelScales outputs;
    private final ChannelScales inputs;
    private final HankelFactor data;
    private final double boundedRadius;

    /** Takes the summary of the {@link #windows} with this many delays. */
    public SubspaceFit(PairSummary summary, int delays, FitContext context) {
        this.context = context;
        past = delays + 1;
        boundedRadius = Math.pow(EPISODE_GROWTH, 1.0 / summary.census().longestEpisode());
        lead = context.hasFeedthrough() ? 1 : 0;
        int p = context.lifting().size();
        int m = summary.columns().inputs();
        int length = 2 * past;
        algebra = context.execution()
                .linearAlgebra()
                .forWork(8 * Math.pow(summary.columns().count(), 3));

        // The summary has the outputs by lag, the earlier inputs by lag, the constant, and the present inputs.
        Matrix all = summary.predictors().times(1 / Math.sqrt(summary.weight()));
        int firstInput = (length + 1) * p;
        int constant = firstInput + length * m;
        Matrix ones = all.columnRange(constant, constant + 1);
        Matrix y = all.selectColumns(IntStream.range(0, length * p)
                .map(i -> (length - 1 - i / p) * p + i % p)
                .toArray());
        Matrix u = all.selectColumns(IntStream.range(0, length * m)
                .map(i -> {
                    int lag = length - 1 - i / m + lead;
                    return (lag == 0 ? constant + 1 : firstInput + (lag - 1) * m) + i % m;
                })
                .toArray());
        outputs = scales(y, ones, p, length);
        inputs = scales(u, ones, m, length);
        ChannelScales.requireVariation(outputs, inputs, context.schema().channels());
        data = new HankelFactor(
                standardized(y, ones, outputs),
                standardized(u, ones, inputs),
                ones,
                length,
                summary.census().pairs());
    }

    /** Returns the lifting whose summary the fit takes: a past of the start rows, as long a future, and a constant. */
    public static Lifting windows(Channels channels, int delays) {
        return HiddenState.window(channels, 2 * (delays + 1))
                .plus(AffineMap.selecting(channels, List.of(Feature.one())));
    }

    /** Returns the model of an order, or of the order that the singular values show. */
    public Estimate solve(OptionalInt order) {
        SubspaceIdentification identification = new SubspaceIdentification(data, algebra);
        int significant = identification.significantOrder();
        int highest = SubspaceIdentification.maxOrder(past, outputs.count());
        int chosen = order.orElse(Math.max(1, Math.min(significant, highest)));
        SubspaceIdentification.Weighting weighting = chosen >= significant || inputs.count() == 0
                ? SubspaceIdentification.Weighting.NOISE
                : SubspaceIdentification.Weighting.EQUAL;

        StateSpace system =
                identification.system(chosen, weighting, lead > 0, Math.pow(MAX_GROWTH, 1.0 / data.length()));
        if (algebra.eigenvalues(system.a()).stream().anyMatch(pole -> pole.abs() > boundedRadius)) {
            StateSpace bounded = identification.system(chosen, weighting, lead > 0, boundedRadius);
            system = misfit(bounded) < GROWTH_EVIDENCE * misfit(system) ? bounded : system;
        }
        Matrix encoder = encoder(system);
        Estimate estimate = withNoise(assemble(system, encoder), system, encoder)
                .withDiagnostic(Truncation.table(identification.singularValues()));
        return significant > 0
                ? estimate
                : estimate.withWarning(
                        new Warning(
                                "no-states",
                                "no state stands out from the noise, so the model's dynamics may be chance: record more rows, or name an input that drives the outputs"));
    }

    /** Returns the size of what a system leaves unexplained in the windows, each from the state that suits it best. */
    private double misfit(StateSpace system) {
        Matrix free = data.outputs().minus(system.forcedOutputs(data.inputs(), data.ones(), data.length(), algebra));
        Matrix basis = algebra.qr(StateSpace.observability(system.a(), system.c(), data.length()))
                .q();
        return free.minus(algebra.multiply(algebra.multiply(free, basis), basis.transpose()))
                .norm();
    }

    /** Returns the map from the start rows and a 1 to the state, fitted to the state that explains the rows to come. */
    private Matrix encoder(StateSpace system) {
        int times = data.length() - past + 1;
        int p = outputs.count();
        Matrix free = data.outputs(past - 1, data.length())
                .minus(system.forcedOutputs(data.inputs(past - 1, data.length()), data.ones(), times, algebra));
        double[] weights = new double[times * p];
        Arrays.setAll(weights, i -> i < p ? PRESENT_WEIGHT : 1);
        Matrix states = algebra.leastSquares(
                        StateSpace.observability(system.a(), system.c(), times).scaleRows(weights),
                        free.transpose().scaleRows(weights))
                .coefficients()
                .transpose();
        Matrix rows = startRows(past - 1);
        return algebra.leastSquares(
                        rows.above(Matrix.identity(rows.columns()).times(ENCODER_RIDGE)),
                        states.above(Matrix.zeros(rows.columns(), states.columns())))
                .coefficients()
                .transpose();
    }

    /** Returns the columns of the {@linkplain HiddenState#window start rows} that end at a time, and then the constant. */
    private Matrix startRows(int time) {
        int p = outputs.count();
        int m = inputs.count();
        return data.outputs()
                .selectColumns(IntStream.range(0, past * p)
                        .map(i -> (time - i / p) * p + i % p)
                        .toArray())
                .beside(data.inputs()
                        .selectColumns(IntStream.range(0, (past - 1) * m)
                                .map(i -> (time - 1 - i / m + lead) * m + i % m)
                                .toArray()))
                .beside(data.ones());
    }

    /** Returns the model in the units of the data. */
    private Estimate assemble(StateSpace system, Matrix encoder) {
        int n = system.a().rows();
        int p = outputs.count();
        int m = inputs.count();
        int kept = lead * m;
        double[] factors = IntStream.range(0, m).mapToDouble(inputs::factor).toArray();
        double[] deviations =
                IntStream.range(0, p).mapToDouble(outputs::deviation).toArray();
        Matrix meanInput = Matrix.of(m, 1, (i, unused) -> inputs.mean(i));
        Matrix b = system.b().scaleColumns(factors);
        Matrix d = system.d().scaleColumns(factors).scaleRows(deviations);

        // Under feedthrough the state is driven by the input that z keeps, and the step's input takes its place there.
        Matrix a = system.a()
                .beside(b.columnRange(0, kept))
                .beside(system.drift().minus(b.times(meanInput)))
                .above(Matrix.zeros(kept, n + kept + 1))
                .above(Matrix.zeros(1, n + kept).beside(Matrix.identity(1)));
        Matrix driven = (lead == 0 ? b : Matrix.zeros(n, m).above(Matrix.identity(m))).above(Matrix.zeros(1, m));
        Matrix readout = system.c()
                .scaleRows(deviations)
                .beside(d.columnRange(0, kept))
                .beside(Matrix.of(p, 1, (i, unused) -> outputs.mean(i)).minus(d.times(meanInput)));
        return HiddenState.estimate(
                Dynamics.discrete(a, driven),
                HiddenState.window(context.lifting().output(), past - 1),
                HiddenState.inMeasuredUnits(encoder, outputs, inputs, past - 1),
                IntStream.range(past * p, past * p + kept).toArray(),
                readout);
    }

    /**
     * The encoder acts as a Kalman filter. What moves its state beyond the model's step is the process noise. For an optimal
     * filter, the covariance of an output's errors before and after that move is the measurement noise.
     */
    private Estimate withNoise(Estimate estimate, StateSpace system, Matrix encoder) {
        Matrix predicted = algebra.multiply(
                        startRows(past - 1), system.a().times(encoder).transpose())
                .plus(algebra.multiply(data.inputs(past - 1, past), system.b().transpose()))
                .plus(data.ones().times(system.drift().transpose()));
        Matrix filtered = algebra.multiply(startRows(past), encoder.transpose());
        Matrix measured = data.outputs(past, past + 1)
                .minus(algebra.multiply(data.inputs(past, past + 1), system.d().transpose()));
        Matrix before = measured.minus(algebra.multiply(predicted, system.c().transpose()));
        Matrix after = measured.minus(algebra.multiply(filtered, system.c().transpose()));
        Matrix moves = filtered.minus(predicted);
        double[] deviations = IntStream.range(0, outputs.count())
                .mapToDouble(outputs::deviation)
                .toArray();
        Matrix measurement = positivePart(algebra.multiplyAdjoint(before, after))
                .scaleRows(deviations)
                .scaleColumns(deviations);
        return HiddenState.withNoise(estimate, algebra.multiplyAdjoint(moves, moves), measurement, context.lifting());
    }

    /** Returns the nearest matrix that is a covariance. */
    private Matrix positivePart(Matrix square) {
        HermitianEigen eigen =
                algebra.hermitianEigen(square.plus(square.transpose()).times(0.5), square.rows());
        Matrix root = eigen.vectors()
                .scaleColumns(Arrays.stream(eigen.values())
                        .map(value -> Math.sqrt(Math.max(0, value)))
                        .toArray());
        return root.times(root.transpose());
    }

    /** Takes each channel's moments over all times of the window. */
    private static ChannelScales scales(Matrix columns, Matrix ones, int count, int length) {
        double[] means = new double[count];
        double[] byTime = ones.transpose().times(columns).row(0);
        Arrays.setAll(
                means,
                channel -> IntStream.range(0, length)
                        .mapToDouble(time -> byTime[time * count + channel])
                        .average()
                        .orElseThrow());
        double[] norms = columns.minus(ones.times(Matrix.of(1, columns.columns(), (unused, j) -> means[j % count])))
                .columnNorms();
        double[] deviations = new double[count];
        Arrays.setAll(
                deviations,
                channel -> Matrix.of(length, 1, (time, unused) -> norms[time * count + channel])
                                .norm()
                        / Math.sqrt(length));
        return new ChannelScales(means, deviations);
    }

    private static Matrix standardized(Matrix columns, Matrix ones, ChannelScales scales) {
        return Matrix.of(columns.rows(), columns.columns(), (i, j) -> {
            int channel = j % scales.count();
            return (columns.get(i, j) - ones.get(i, 0) * scales.mean(channel)) * scales.factor(channel);
        });
    }
}
