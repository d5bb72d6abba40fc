package dev.koopman.api.model;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * The eigensystem of a shared {@link Autoregression}, from that of one channel's companion matrix. Each of its
 * eigenvalues occurs once for each channel, with a vector that lies in that channel's delays. An earlier input adds the
 * eigenvalue 0, and an offset the eigenvalue 1. Vectors are made when they are asked for.
 */
final class SharedEigensystem implements Eigensystem {
    /** An eigenvalue of the companion this near to 0 or 1 joins those of the inputs or the offset, without a basis. */
    private static final double COINCIDENT = 1e-9;

    private final Autoregression law;
    private final Eigensystem companion;
    private final Matrix companionRight;
    private final Matrix companionLeft;
    private final int rows;
    private final List<Mode> modes;

    /** The companion's eigenvalue of an index in a channel or, with the channel −1, that of the feature of that index. */
    private record Mode(Complex value, int channel, int index) {}

    SharedEigensystem(Autoregression law, LinearAlgebra algebra) {
        this.law = law;
        companion = DenseEigensystem.of(Dynamics.discrete(law.companion()), Optional.empty(), algebra);
        rows = companion.values().size();
        companionRight = companion.right(0, rows);
        companionLeft = companion.left(0, rows);
        List<Mode> all = new ArrayList<>();
        for (int first = 0, end; first < rows; first = end) {
            end = first + (companion.values().get(first).imag() > 0 ? 2 : 1);
            for (int channel = 0; channel < law.channels(); channel++) {
                for (int index = first; index < end; index++) {
                    all.add(new Mode(companion.values().get(index), channel, index));
                }
            }
        }
        for (int feature = law.states(); feature < law.size(); feature++) {
            all.add(new Mode(isConstant(feature) ? Complex.ONE : Complex.ZERO, -1, feature));
        }
        modes = Arrays.stream(
                        DenseEigensystem.order(all.stream().map(Mode::value).toList(), true, false))
                .mapToObj(all::get)
                .toList();
    }

    @Override
    public List<Complex> values() {
        return modes.stream().map(Mode::value).toList();
    }

    @Override
    public Matrix right(int from, int to) {
        return columns(from, to, this::right);
    }

    @Override
    public Matrix left(int from, int to) {
        return columns(from, to, this::left).transpose();
    }

    private Matrix columns(int from, int to, BiConsumer<Mode, Complex[]> vector) {
        Complex[][] columns = new Complex[to - from][law.size()];
        for (int j = 0; j < columns.length; j++) {
            Arrays.fill(columns[j], Complex.ZERO);
            vector.accept(modes.get(from + j), columns[j]);
        }
        return Matrix.ofComplex(law.size(), columns.length, (feature, j) -> columns[j][feature]);
    }

    private void right(Mode mode, Complex[] vector) {
        if (mode.channel >= 0) {
            for (int lag = 0; lag < rows; lag++) {
                vector[lag * law.channels() + mode.channel] = companionRight.entry(lag, mode.index);
            }
        } else {
            double[] real = drivenVector(mode.index);
            Arrays.setAll(vector, feature -> Complex.of(real[feature]));
        }
    }

    /** Solves w A = λ w: first in the channel's delays, and then back from the oldest input and in the constant. */
    private void left(Mode mode, Complex[] vector) {
        if (mode.channel < 0) {
            int newest =
                    isConstant(mode.index) ? mode.index : law.states() + (mode.index - law.states()) % law.inputs();
            double entry = isConstant(mode.index) ? drivenVector(mode.index)[newest] : 1;
            vector[newest] = Complex.of(Math.abs(entry) < COINCIDENT * COINCIDENT ? 1 : 1 / entry);
            return;
        }
        for (int lag = 0; lag < rows; lag++) {
            vector[lag * law.channels() + mode.channel] = companionLeft.entry(mode.index, lag);
        }
        for (int feature = law.size() - 1; feature >= law.states(); feature--) {
            Complex sum = vector[mode.channel].times(law.coefficient(mode.channel, feature));
            int older = feature + law.inputs();
            sum = isConstant(feature) || isConstant(older) ? sum : sum.plus(vector[older]);
            Complex gap = isConstant(feature) ? mode.value.minus(Complex.ONE) : mode.value;
            Complex entry = gap.abs() < COINCIDENT ? Complex.ZERO : sum.dividedBy(gap);
            vector[feature] = Double.isFinite(entry.abs()) ? entry : Complex.ZERO;
        }
    }

    /**
     * Returns the eigenvector of the constant, which is the state at rest, or that of an earlier input, which is its oldest
     * value with the oldest state that cancels it.
     */
    private double[] drivenVector(int feature) {
        double[] lags = law.coefficients().row(0);
        boolean constant = isConstant(feature);
        int source = constant
                ? feature
                : law.states() + law.pastInputs() - law.inputs() + (feature - law.states()) % law.inputs();
        double[] vector = new double[law.size()];
        vector[source] = constant ? 1 - Arrays.stream(lags).sum() : -lags[rows - 1];
        for (int state = constant ? 0 : law.states() - law.channels(); state < law.states(); state++) {
            vector[state] = law.coefficient(state % law.channels(), source);
        }
        if (Arrays.stream(vector).allMatch(entry -> entry == 0)) {
            vector[source] = 1;
        }
        Matrix column = Matrix.columnOf(vector);
        return column.times(1 / DenseEigensystem.leadingFactors(column).get(0).real())
                .column(0);
    }

    /** Returns whether an index lies past the earlier inputs, where only the constant does. */
    private boolean isConstant(int feature) {
        return feature >= law.states() + law.pastInputs();
    }
}
