package dev.koopman.io.export;

import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.ModeUncertainty;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Spectrum;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The named values of an export, which are the same in every format that holds matrices. */
public final class ModelMatrices {
    private ModelMatrices() {}

    /** Takes an export's values, each under its name. */
    interface Sink {
        void text(String name, String value) throws IOException;

        void texts(String name, List<String> values) throws IOException;

        void flag(String name, boolean value) throws IOException;

        void number(String name, double value) throws IOException;

        /** Takes a matrix of one column. */
        void vector(String name, Matrix column) throws IOException;

        void matrix(String name, Matrix values) throws IOException;
    }

    static void describe(KoopmanModel model, Sink sink) throws IOException {
        Spectrum spectrum = model.spectrum();
        boolean complex = model.schema().channels().complex();
        UnaryOperator<Matrix> typed = complex ? Matrix::toComplex : UnaryOperator.identity();
        sink.text("observables", model.provenance().observables());
        sink.text("regressor", model.provenance().regressor());
        sink.texts("state", model.schema().channels().state());
        sink.texts("inputs", model.schema().channels().inputs());
        sink.texts("features", model.lifting().output().state());
        sink.number("timeStep", model.timeStep());
        sink.text("timeUnit", model.schema().timeUnit());
        sink.flag("continuous", model.dynamics().isContinuous());
        sink.flag("complex", complex);
        sink.number("startRows", model.startRows());
        sink.text("rollout", model.rollout().name().toLowerCase(Locale.ROOT));
        sink.flag("feedthrough", model.hasFeedthrough());
        sink.text("note", omission(model).map(Warning::message).orElse(""));
        sink.matrix("A", typed.apply(model.a()));
        sink.matrix("B", typed.apply(hasDirectTerm(model) ? model.a().times(model.b()) : model.b()));
        List<Matrix> bilinear = model.dynamics().bilinear();
        for (int i = 0; i < bilinear.size(); i++) {
            sink.matrix("N" + (i + 1), typed.apply(bilinear.get(i)));
        }
        if (model.readout() instanceof AffineMap readout) {
            sink.matrix("C", typed.apply(readout.matrix()));
            sink.matrix(
                    "D",
                    typed.apply(
                            hasDirectTerm(model)
                                    ? readout.times(model.b())
                                    : Matrix.zeros(readout.size(), model.b().columns())));
            if (hasDirectTerm(model)) {
                sink.matrix("featuresByInput", typed.apply(model.b()));
            }
            sink.vector("offset", typed.apply(readout.offset()));
            sink.matrix("modes", spectrum.modes());
        }
        if (model.lifting() instanceof AffineMap lifting) {
            sink.matrix("liftingMatrix", typed.apply(lifting.matrix()));
            sink.vector("liftingOffset", typed.apply(lifting.offset()));
        }
        sink.vector("eigenvalues", column(spectrum.eigenvalues()));
        sink.vector("continuousEigenvalues", column(spectrum.continuousEigenvalues()));
        sink.matrix("eigenvectors", spectrum.eigenvectors());
        Optional<ModeUncertainty> uncertainty = ModeUncertainty.of(model);
        if (uncertainty.isPresent()) {
            sink.vector(
                    "growthRateDeviations", Matrix.columnOf(uncertainty.get().growthRateDeviations()));
            sink.vector("frequencyDeviations", Matrix.columnOf(uncertainty.get().frequencyDeviations()));
        }
    }

    /** Returns a warning if the matrices and the names are not enough to simulate the model from measured rows. */
    public static Optional<Warning> omission(KoopmanModel model) {
        boolean namesSayAll = model.lifting().features().stream()
                .allMatch(feature -> feature instanceof Feature.Copy copy
                        ? copy.scale() == 1 && copy.offset().abs() == 0
                        : feature.equals(Feature.one()));
        List<String> omitted = new ArrayList<>();
        if (!(model.lifting() instanceof AffineMap) && !namesSayAll) {
            omitted.add("the lifting");
        }
        if (!(model.readout() instanceof AffineMap)) {
            omitted.add("the read-out");
        }
        if (model.dynamics().nonlinearPart().isPresent() && model.rollout() != Rollout.LIFTED) {
            omitted.add("the nonlinear part of the dynamics");
        }
        if (model.forcing().isPresent()) {
            omitted.add("the derived inputs");
        }
        if (model.hasFeedthrough() && !hasDirectTerm(model)) {
            omitted.add("the timing of the inputs");
        }
        return omitted.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "partial-export",
                                "this export cannot be simulated on its own, as it leaves out "
                                        + String.join(" and ", omitted)
                                        + ". To run the model without Java, export it to a .c or .fmu file, or open the model file with examples/read_model.py"));
    }

    /**
     * Returns whether z(k + 1) = A z(k) + B u(k + 1) is written in the usual form, whose state is ξ = z − B u:
     * ξ(k + 1) = A ξ(k) + A B u(k) and x = C ξ + C B u.
     */
    private static boolean hasDirectTerm(KoopmanModel model) {
        return model.hasFeedthrough()
                && !model.dynamics().isContinuous()
                && model.dynamics().bilinear().isEmpty()
                && model.readout() instanceof AffineMap;
    }

    private static Matrix column(List<Complex> values) {
        return Matrix.ofComplex(values.size(), 1, (row, unused) -> values.get(row));
    }
}
