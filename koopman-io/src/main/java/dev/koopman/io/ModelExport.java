package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Spectrum;
import dev.koopman.io.disk.AtomicFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Writes a model's matrices and spectrum for other programs, as a MATLAB 5 file or as JSON, with the same names in
 * both: {@code A}, {@code B}, {@code C}, {@code offset}, {@code eigenvalues}, {@code modes} and so on. An export cannot
 * be loaded as a model: that is what {@link ModelFile} is for.
 */
public final class ModelExport {
    private ModelExport() {}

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

    /**
     * Writes a file {@linkplain AtomicFile atomically}, in the format that its name ends with.
     *
     * @throws SpecException if that is neither {@code .mat} nor {@code .json}
     * @throws DataException if the file cannot be written
     */
    public static void write(KoopmanModel model, Path file) {
        switch (Formats.isGzip(file) ? "gz" : Formats.extension(file)) {
            case "mat" -> AtomicFile.write(file, out -> MatExport.write(model, out));
            case "json" -> AtomicFile.write(file, out -> JsonExport.write(model, out));
            default -> throw new SpecException("cannot export to " + file + ": the name must end with .mat or .json");
        }
    }

    /**
     * Writes JSON in UTF-8 to a stream, which stays open.
     *
     * @throws UncheckedIOException if the stream fails
     */
    public static void writeJson(KoopmanModel model, OutputStream out) {
        try {
            JsonExport.write(model, out);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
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
    }

    private static Matrix column(List<Complex> values) {
        return Matrix.ofComplex(values.size(), 1, (row, unused) -> values.get(row));
    }
}
