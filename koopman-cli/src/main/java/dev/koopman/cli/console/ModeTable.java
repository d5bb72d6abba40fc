package dev.koopman.cli.console;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.ModeUncertainty;
import dev.koopman.api.model.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A model's modes for a person, with a conjugate pair on one line. */
public final class ModeTable {
    /** A change in one step that is no more than rounding. */
    private static final double STEADY = 1e-12;

    private final KoopmanModel model;
    private final Spectrum spectrum;
    private final Map<String, IntFunction<String>> columns = new LinkedHashMap<>();

    /** Starts with each mode's eigenvalue, modulus, growth rate, frequency and period, and any standard deviations. */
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
        Optional<ModeUncertainty> uncertainty = ModeUncertainty.of(model);
        columns.put("growth (1/" + unit + ")", mode -> Figures.rounded(rates[mode]));
        uncertainty.ifPresent(known -> withValues("σ growth", known.growthRateDeviations()));
        columns.put(
                unit.equals("s") ? "frequency (Hz)" : "frequency (1/" + unit + ")",
                mode -> Figures.rounded(frequencies[mode]));
        uncertainty.ifPresent(known -> withValues("σ frequency", known.frequencyDeviations()));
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

    /** Adds a column with the time in which each mode that decays falls to half. */
    public ModeTable withHalfLives() {
        double[] lives = Arrays.stream(spectrum.growthRates())
                .map(rate -> rate * model.timeStep() < -STEADY ? Math.log(0.5) / rate : Double.NaN)
                .toArray();
        return withValues("half-life (" + timeUnit(model.schema()) + ")", lives);
    }

    /** Returns a table of at most this many modes or pairs, and says how many modes it leaves out. */
    public String text(int mostLines) {
        return table(mostLines) + remainder(mostLines);
    }

    /** Returns the headings, and at most this many modes or pairs. */
    public TextTable table(int mostLines) {
        List<String> headings = new ArrayList<>(List.of("mode", "eigenvalue"));
        headings.addAll(columns.keySet());
        TextTable table = TextTable.ofNumbers().row(headings);
        lines().limit(mostLines).forEach(mode -> {
            boolean pair = startsPair(mode);
            List<String> cells = new ArrayList<>();
            cells.add((mode + 1) + (pair ? "," + (mode + 2) : ""));
            cells.add(Figures.fixed(spectrum.eigenvalues().get(mode), pair));
            columns.values().forEach(column -> cells.add(column.apply(mode)));
            table.row(cells);
        });
        return table;
    }

    /** Returns a line on the modes that a table of this many lines leaves out, or nothing. */
    public String remainder(int mostLines) {
        int left = spectrum.size() - lines().skip(mostLines).findFirst().orElse(spectrum.size());
        return left == 0 ? "" : "and " + Wording.count(left, "more mode") + ", which koopman inspect lists\n";
    }

    /** Returns the place in the spectrum of each line's mode, which for a pair is its first. */
    public IntStream lines() {
        return IntStream.iterate(0, mode -> mode < spectrum.size(), mode -> mode + (startsPair(mode) ? 2 : 1));
    }

    private boolean startsPair(int mode) {
        return !model.schema().channels().complex()
                && spectrum.continuousEigenvalues().get(mode).imag() > 0
                && mode + 1 < spectrum.size()
                && spectrum.continuousEigenvalues().get(mode + 1).imag() < 0;
    }

    /** Returns the unit of time. Where the data gives none, the name of its column of times stands for it. */
    public static String timeUnit(Schema schema) {
        if (!schema.timeUnit().isEmpty()) {
            return Figures.singular(schema.timeUnit());
        }
        return schema.sampling() == Schema.Sampling.UNSTATED
                ? "step"
                : schema.timeName().orElse("time");
    }
}
