package dev.koopman.api.analysis;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The modes that a {@link ModeSelector} chose, with the tables and warnings that the pruned model carries. Immutable. */
public final class ModeSelection {
    private final int[] modes;
    private final List<Table> diagnostics;
    private final List<Warning> warnings;

    private ModeSelection(int[] modes, List<Table> diagnostics, List<Warning> warnings) {
        this.modes = modes;
        this.diagnostics = diagnostics;
        this.warnings = warnings;
    }

    /**
     * Takes places in the model's spectrum, counted from 0, in any order.
     *
     * @throws SpecException if there is none, or one is negative
     */
    public static ModeSelection of(int... modes) {
        int[] sorted = Arrays.stream(modes).sorted().distinct().toArray();
        if (sorted.length == 0 || sorted[0] < 0) {
            throw new SpecException("choose at least one mode, counted from 0, not " + Arrays.toString(modes));
        }
        return new ModeSelection(sorted, List.of(), List.of());
    }

    /** Returns this selection with a side result as well. */
    public ModeSelection withDiagnostic(Table table) {
        return new ModeSelection(
                modes, Stream.concat(diagnostics.stream(), Stream.of(table)).toList(), warnings);
    }

    /** Returns this selection with more warnings. */
    public ModeSelection withWarnings(List<Warning> more) {
        return new ModeSelection(
                modes,
                diagnostics,
                Stream.concat(warnings.stream(), more.stream()).toList());
    }

    /** Returns the chosen places in the spectrum, in rising order. */
    public int[] modes() {
        return modes.clone();
    }

    /** Returns the side results. */
    public List<Table> diagnostics() {
        return diagnostics;
    }

    /** Returns what the user should know. */
    public List<Warning> warnings() {
        return warnings;
    }
}
