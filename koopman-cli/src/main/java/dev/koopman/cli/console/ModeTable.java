package dev.koopman.cli.console;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Spectrum;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** A model's modes for a person, with a conjugate pair on one line. */
public final class ModeTable {
    private final KoopmanModel model;
    private final Spectrum spectrum;
    private final Map<String, IntFunction<String>> columns = new LinkedHashMap<>();

    /** Starts with each mode's eigenvalue, modulus, growth rate, frequency and period. */
    public ModeTable(KoopmanModel model) {
        this.model = model;
        spectrum = model.spectrum();
        String unit = timeUnit(model.schema());
        double[] rates = spectrum.growthRates();
        double[] frequencies = spectrum.frequencies();
        double[] periods = spectrum.periods();
        columns.put(
                "modulus",
                mode -> Figures.fixed(spectrum.eigenvalues().get(mode).abs()));
        columns.put("growth (1/" + unit + ")", mode -> Figures.rounded(rates[mode]));
        columns.put(
                unit.equals("s") ? "frequency (Hz)" : "frequency (1/" + unit + ")",
                mode -> Figures.rounded(frequencies[mode]));
        columns.put(
                "period (" + unit + ")", mode -> Double.isFinite(periods[mode]) ? Figures.rounded(periods[mode]) : "-");
    }

    /** Adds a column with the size of each mode's coefficient. A pair's is that of its oscillation: twice each one's. */
    public ModeTable withSizes(String heading, List<Complex> coefficients) {
        columns.put(
                heading,
                mode -> Figures.rounded(
                        (startsPair(mode) ? 2 : 1) * coefficients.get(mode).abs()));
        return this;
    }

    /** Adds a column with a number for each mode, which is the same for both of a pair. */
    public ModeTable withValues(String heading, double[] values) {
        columns.put(heading, mode -> Figures.rounded(values[mode]));
        return this;
    }

    /** Returns a table of at most this many modes or pairs, and says how many modes it leaves out. */
    public String text(int mostLines) {
        List<String> headings = new ArrayList<>(List.of("mode", "eigenvalue"));
        headings.addAll(columns.keySet());
        TextTable table = TextTable.ofNumbers().row(headings);
        int mode = 0;
        for (int line = 0; line < mostLines && mode < spectrum.size(); line++) {
            boolean pair = startsPair(mode);
            List<String> cells = new ArrayList<>();
            cells.add((mode + 1) + (pair ? "," + (mode + 2) : ""));
            cells.add(Figures.fixed(spectrum.eigenvalues().get(mode), pair));
            for (IntFunction<String> column : columns.values()) {
                cells.add(column.apply(mode));
            }
            table.row(cells);
            mode += pair ? 2 : 1;
        }
        int left = spectrum.size() - mode;
        return table + (left == 0 ? "" : "and " + Wording.count(left, "more mode") + ", which koopman inspect lists\n");
    }

    private boolean startsPair(int mode) {
        return !model.schema().channels().complex()
                && spectrum.continuousEigenvalues().get(mode).imag() > 0
                && mode + 1 < spectrum.size()
                && spectrum.continuousEigenvalues().get(mode + 1).imag() < 0;
    }

    /** Where the data gives no unit, time counts in whatever its column does, and that column's name stands for it. */
    private static String timeUnit(Schema schema) {
        if (!schema.timeUnit().isEmpty()) {
            return Figures.singular(schema.timeUnit());
        }
        return schema.sampling() == Schema.Sampling.UNSTATED
                ? "step"
                : schema.timeName().orElse("time");
    }
}
