package dev.koopman.xlsx;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.testkit.DataFormatContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

class XlsxFormatContractTest extends DataFormatContract {
    XlsxFormatContractTest() {
        super("xlsx");
    }

    @Override
    protected void write(DataFormat format, Matrix values, Path file) throws IOException {
        StringBuilder rows = new StringBuilder();
        for (int row = 1; row <= values.rows(); row++) {
            StringBuilder cells = new StringBuilder();
            for (int column = 0; column < values.columns(); column++) {
                cells.append(
                        "<c r='" + (char) ('A' + column) + row + "'><v>" + values.get(row - 1, column) + "</v></c>");
            }
            rows.append(XlsxFormatTest.row(row, cells.toString()));
        }
        Files.write(file, XlsxFormatTest.zipped(XlsxFormatTest.parts(rows.toString(), "")));
    }
}
