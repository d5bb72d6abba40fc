package dev.koopman.api.model;

import dev.koopman.api.data.Table;
import dev.koopman.api.matrix.Complex;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The standard deviations of a model's growth rates and frequencies, in the order and the units of its
 * {@link Spectrum}. They come from the table {@link Table#EIGENVALUE_UNCERTAINTY}, which {@code optdmd(bags=…)} leaves.
 * Immutable.
 */
public final class ModeUncertainty {
    /** The relative distance within which a row of the table is an eigenvalue of the model, but for rounding. */
    private static final double SAME_EIGENVALUE = 1e-7;

    private static final List<String> COLUMNS = List.of("real", "imaginary", "real-deviation", "imaginary-deviation");

    private final Table table;
    private final int[] rowOfMode;

    private ModeUncertainty(Table table, int[] rowOfMode) {
        this.table = table;
        this.rowOfMode = rowOfMode;
    }

    /** Returns nothing if the model has no such table, or if its eigenvalues have changed since. Pruning keeps them. */
    public static Optional<ModeUncertainty> of(KoopmanModel model) {
        Table table = model.diagnostics().get(Table.EIGENVALUE_UNCERTAINTY);
        if (table == null || !table.columns().equals(COLUMNS)) {
            return Optional.empty();
        }
        // The rates are compared by what they do in a step, which also holds for the model's discrete form.
        List<Complex> listed = IntStream.range(0, table.values().rows())
                .mapToObj(row -> new Complex(
                                table.values().get(row, 0), table.values().get(row, 1))
                        .times(model.timeStep())
                        .exp())
                .toList();
        int[] rows = model.spectrum().eigenvalues().stream()
                .flatMap(value -> IntStream.range(0, listed.size())
                        .boxed()
                        .min(Comparator.comparingDouble(
                                row -> listed.get(row).minus(value).abs()))
                        .filter(row -> listed.get(row).minus(value).abs() <= SAME_EIGENVALUE * Math.max(1, value.abs()))
                        .stream())
                .mapToInt(Integer::intValue)
                .toArray();
        return rows.length == model.spectrum().size()
                ? Optional.of(new ModeUncertainty(table, rows))
                : Optional.empty();
    }

    /** Returns the standard deviation of each mode's growth rate, in 1 / time. */
    public double[] growthRateDeviations() {
        return byMode("real-deviation", 1);
    }

    /** Returns the standard deviation of each mode's frequency, in cycles per unit of time. */
    public double[] frequencyDeviations() {
        return byMode("imaginary-deviation", 2 * Math.PI);
    }

    private double[] byMode(String column, double divisor) {
        double[] values = table.column(column);
        return Arrays.stream(rowOfMode)
                .mapToDouble(row -> values[row] / divisor)
                .toArray();
    }
}
