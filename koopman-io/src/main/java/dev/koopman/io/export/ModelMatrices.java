package dev.koopman.io.export;

import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.ModeUncertainty;
import dev.koopman.api.model.Spectrum;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The named values of an export, which are the same in every format that holds matrices. */
final class ModelMatrices {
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
        sink.matrix("A", typed.apply(model.a()));
        sink.matrix("B", typed.apply(model.b()));
        List<Matrix> bilinear = model.dynamics().bilinear();
        for (int i = 0; i < bilinear.size(); i++) {
            sink.matrix("N" + (i + 1), typed.apply(bilinear.get(i)));
        }
        if (model.readout() instanceof AffineMap readout) {
            sink.matrix("C", typed.apply(readout.matrix()));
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

    private static Matrix column(List<Complex> values) {
        return Matrix.ofComplex(values.size(), 1, (row, unused) -> values.get(row));
    }
}
