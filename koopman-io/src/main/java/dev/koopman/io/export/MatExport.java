package dev.koopman.io.export;

import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.Deflater;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Sinks;

/** An export as the variables of a MATLAB 5 file. A list of names is a column of cells. */
public record MatExport(MatFile file) implements ModelMatrices.Sink {
    /** Writes the file, and closes the stream. */
    public static void write(KoopmanModel model, OutputStream out) throws IOException {
        try (MatFile file = Mat5.newMatFile()) {
            MatExport export = new MatExport(file);
            ModelMatrices.describe(model, export);
            export.write(out);
        }
    }

    void write(OutputStream out) throws IOException {
        try (var sink = Sinks.wrapNonSeeking(out)) {
            Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(file);
        }
    }

    @Override
    public void text(String name, String value) {
        file.addArray(name, Mat5.newString(value));
    }

    @Override
    public void texts(String name, List<String> values) {
        Cell cells = Mat5.newCell(values.size(), 1);
        for (int i = 0; i < values.size(); i++) {
            cells.set(i, Mat5.newString(values.get(i)));
        }
        file.addArray(name, cells);
    }

    @Override
    public void flag(String name, boolean value) {
        file.addArray(name, Mat5.newLogicalScalar(value));
    }

    @Override
    public void number(String name, double value) {
        file.addArray(name, Mat5.newScalar(value));
    }

    @Override
    public void vector(String name, Matrix column) {
        matrix(name, column);
    }

    @Override
    public void matrix(String name, Matrix values) {
        int rows = values.rows();
        var array =
                values.isComplex() ? Mat5.newComplex(rows, values.columns()) : Mat5.newMatrix(rows, values.columns());
        for (int index = 0; index < rows * values.columns(); index++) {
            array.setDouble(index, values.get(index % rows, index / rows));
            if (values.isComplex()) {
                array.setImaginaryDouble(index, values.imag(index % rows, index / rows));
            }
        }
        file.addArray(name, array);
    }
}
