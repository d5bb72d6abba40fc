package dev.koopman.tests.contracts;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.matrix.Matrix;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import us.hebi.matlab.mat.format.Mat5;

/** Writes one array in each of the formats that are only read. */
final class ArrayFiles {
    private ArrayFiles() {}

    static void write(DataFormat format, Matrix values, Path file) throws IOException {
        switch (format.toString()) {
            case "npz" -> writeNpz(values, file);
            case "mat" -> writeMat(values, file);
            case "netcdf" -> writeNetcdf(values, file);
            case "hdf5" -> {
                try (WritableHdfFile hdf5 = HdfFile.write(file)) {
                    hdf5.putDataset("x", values.toArray());
                }
            }
            default -> throw new IllegalArgumentException(format.toString());
        }
    }

    private static void writeNpz(Matrix values, Path file) throws IOException {
        String header =
                "{'descr': '<f8', 'fortran_order': True, 'shape': (" + values.rows() + ", " + values.columns() + "), }";
        ByteBuffer npy = ByteBuffer.allocate(128 + Double.BYTES * values.rows() * values.columns())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) 118)
                .put(String.format("%-117s\n", header).getBytes(StandardCharsets.ISO_8859_1));
        npy.asDoubleBuffer().put(values.asBuffer());
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry("x.npy"));
            zip.write(npy.array());
        }
    }

    /** CDF-1 with the dimensions r and c, no attributes, and a variable x of doubles. */
    private static void writeNetcdf(Matrix values, Path file) throws IOException {
        int size = Double.BYTES * values.rows() * values.columns();
        int[] start = {0x43444601, 0};
        int[] dimensions = {10, 2, 1, 'r' << 24, values.rows(), 1, 'c' << 24, values.columns(), 0, 0};
        int[] variables = {11, 1, 1, 'x' << 24, 2, 0, 1, 0, 0, 6, size, 96};
        ByteBuffer bytes = ByteBuffer.allocate(96 + size);
        bytes.asIntBuffer().put(start).put(dimensions).put(variables);
        bytes.position(96).asDoubleBuffer().put(values.transpose().toColumnMajor());
        Files.write(file, bytes.array());
    }

    private static void writeMat(Matrix values, Path file) throws IOException {
        var array = Mat5.newMatrix(values.rows(), values.columns());
        double[] entries = values.toColumnMajor();
        for (int i = 0; i < entries.length; i++) {
            array.setDouble(i, entries[i]);
        }
        Mat5.writeToFile(Mat5.newMatFile().addArray("x", array), file.toFile());
    }
}
