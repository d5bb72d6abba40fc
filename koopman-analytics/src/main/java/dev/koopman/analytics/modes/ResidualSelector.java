package dev.koopman.analytics.modes;

import dev.koopman.api.analysis.ModeSelection;
import dev.koopman.api.analysis.ModeSelector;
import dev.koopman.api.analysis.ModeSelectorProvider;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Table;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Drops the eigenpairs whose {@linkplain ResidualDmd residual} is above a tolerance. Its table {@code pruning-residuals}
 * is {@link ResidualDmd#table()} with a column {@code kept}.
 */
public final class ResidualSelector extends DeclaredRecipe implements ModeSelector {
    private static final Parameter<Double> TOLERANCE = Parameter.of(
            "tolerance", ValueType.positive(), 0.01, "the largest residual that a kept eigenpair may have");
    private static final Declaration DECLARATION = Declaration.of(
                    "residual", "the eigenpairs whose residual is within a tolerance", TOLERANCE)
            .supporting(Capability.values());

    private ResidualSelector(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code residual}, with a tolerance of 0.01. */
    public static ResidualSelector create() {
        return new ResidualSelector(DECLARATION.defaults());
    }

    /** Returns {@code residual(tolerance=…)}. */
    public static ResidualSelector ofTolerance(double tolerance) {
        return create().withTolerance(tolerance);
    }

    /** Returns this selector with the largest residual that a kept eigenpair may have, relative to its size. */
    public ResidualSelector withTolerance(double tolerance) {
        return new ResidualSelector(arguments().with(TOLERANCE, tolerance));
    }

    /**
     * {@inheritDoc}
     *
     * @throws DataException naming the least residual, if none is within the tolerance
     */
    @Override
    public ModeSelection select(KoopmanModel model, DataSource data, Execution execution) {
        double tolerance = arguments().get(TOLERANCE);
        ResidualDmd analysis = ResidualDmd.of(model, data, execution);
        Table table = analysis.table();
        double[] residuals = table.column("residual");
        List<ModeGroup> groups = ModeGroup.of(model, analysis.features(), execution.linearAlgebra());
        int[] modes = ModeGroup.modesOf(groups.stream()
                .filter(group -> group.worst(residuals) <= tolerance)
                .toList());
        if (modes.length == 0) {
            double least = groups.stream()
                    .map(group -> group.worst(residuals))
                    .min(Double::compare)
                    .orElseThrow();
            throw new DataException("no eigenpair has a residual within " + Wording.number(tolerance)
                    + " on this data; the least is " + Wording.number(least)
                    + ". Raise the tolerance, or try other observables.");
        }
        double[] kept = new double[residuals.length];
        Arrays.stream(modes).forEach(mode -> kept[mode] = 1);
        return ModeSelection.of(modes)
                .withDiagnostic(new Table(
                        "pruning-residuals",
                        Stream.concat(table.columns().stream(), Stream.of("kept"))
                                .toList(),
                        table.values().beside(Matrix.columnOf(kept))));
    }

    /** Offers {@code residual} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ModeSelectorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, ResidualSelector::new);
        }
    }
}
