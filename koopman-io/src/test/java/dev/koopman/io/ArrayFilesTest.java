package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.TableOptions;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;

class ArrayFilesTest extends FileTest {
    static byte[] npy(String type, boolean fortran, String shape, String hex) {
        String header = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                + shape + "), }\n";
        byte[] start = ("\223NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1);
        byte[] values = HexFormat.of().parseHex(hex);
        return ByteBuffer.allocate(start.length + values.length)
                .put(start)
                .put(values)
                .array();
    }

    @ParameterizedTest
    @CsvSource({
        "<f8, 000000000000f83f, 1.5",
        ">f8, 3ff8000000000000, 1.5",
        ">f4, bfc00000, -1.5",
        ">f2, be00, -1.5",
        ">f2, 0001, 5.960464477539063e-8",
        "|i1, ff, -1",
        "|u1, ff, 255",
        "|b1, 01, 1",
        "<i2, feff, -2",
        "<u4, ffffffff, 4294967295",
        ">u8, 8000000000000000, 9.223372036854776e18",
        ">c8, 3f800000c0000000, 1-2j"
    })
    void everyNumericTypeIsRead(String type, String hex, String value) {
        assertThat(rewritten(file("a.npy", npy(type, false, "1,", hex)), DEFAULTS))
                .isEqualTo("x1¶" + value);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "2, 3; false; false; x1,x2,x3¶1,2,3¶4,5,6",
                "2, 3; true; false; x1,x2,x3¶1,3,5¶2,4,6",
                "2, 3; false; true; x1,x2¶1,4¶2,5¶3,6",
                "2, 2, 2; false; false; episode,x1,x2¶1,1,2¶1,3,4¶2,5,6¶2,7,8",
                "2, 2, 2; true; false; episode,x1,x2¶1,1,5¶1,3,7¶2,2,6¶2,4,8",
                "2, 2, 2; false; true; episode,x1,x2¶1,1,3¶1,2,4¶2,5,7¶2,6,8"
            })
    void axesAreEpisodeTimeAndChannelInEitherLayout(String shape, boolean fortran, boolean transpose, String table) {
        Path file = file("a.npy", npy("|u1", fortran, shape, "0102030405060708"));
        assertThat(rewritten(file, FILES.withTranspose(transpose))).isEqualTo(table);
    }

    @Test
    void anArrayWithMissingValuesIsInterpolated() {
        Path file = file("a.npy", npy(">f2", false, "3,", "3c007e004200"));
        assertThat(rewritten(file, DEFAULTS.withMissing(TableOptions.Missing.INTERPOLATE)))
                .isEqualTo("x1¶1¶2¶3");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "|O; 1,; pickled",
                "<U8; 1,; <U8",
                "<f8; 100000000000, 100000000000; claims",
                "<f8; 2,; cut short",
                "<f8; -1,; damaged shape",
                "<f8; 0, 3; empty",
                "|u1; 1, 1, 1, 1; axes"
            })
    void arraysThatAreNoDataAreRefused(String type, String shape, String message) {
        Path file = file("a.npy", npy(type, false, shape, "00".repeat(8)));
        assertThatThrownBy(() -> DataFiles.open(file))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("a.npy", message);
    }

    @Test
    void severalArraysAreListedChosenOrSetSideBySide() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("y.npy"));
            zip.write(npy("|u1", false, "2, 2", "01020304"));
            zip.putNextEntry(new ZipEntry("t.npy"));
            zip.write(npy("|u1", false, "2,", "0a14"));
            zip.putNextEntry(new ZipEntry("u.npy"));
            zip.write(npy("|u1", false, "2, 1", "0708"));
        }
        Path file = file("a.npz", bytes.toByteArray());
        assertThatThrownBy(() -> DataFiles.open(file)).hasMessageContainingAll("y (2 × 2)", "t (2)", "--variable");
        assertThat(rewritten(file, FILES.withVariable("y"))).isEqualTo("t,x1,x2¶10,1,2¶20,3,4");
        assertThat(rewritten(file, DEFAULTS.withTime("none"), FILES.withVariable("y")))
                .isEqualTo("x1,x2¶1,2¶3,4");
        assertThat(rewritten(file, FILES.withVariable("y,t"))).isEqualTo("t,y1,y2¶10,1,2¶20,3,4");
        assertThat(rewritten(file, DEFAULTS.withTime("t"), FILES.withVariable("y")))
                .isEqualTo("t,x1,x2¶10,1,2¶20,3,4");
        assertThat(rewritten(file, DEFAULTS.withInputs("u"))).isEqualTo("t,x1,x2,u¶10,1,2,7¶20,3,4,8");
        assertThat(rewritten(file, DEFAULTS.withInputs("u1"), FILES.withVariable("y,u")))
                .isEqualTo("t,y1,y2,u1¶10,1,2,7¶20,3,4,8");
        assertThat(rewritten(file, DEFAULTS.withState("t"))).isEqualTo("t¶10¶20");
    }

    @Test
    void aMatlabRowInAStructIsASeries() throws IOException {
        Matrix row = Mat5.newComplex(1, 2);
        row.setDouble(1, 3);
        row.setImaginaryDouble(1, 4);
        Path file = folder.resolve("a.mat");
        Mat5.writeToFile(
                Mat5.newMatFile()
                        .addArray("dt", Mat5.newScalar(0.1))
                        .addArray("s", Mat5.newStruct().set("z", row)),
                file.toFile());
        assertThat(rewritten(file, DEFAULTS)).isEqualTo("z¶0+0j¶3+4j");
        assertThat(rewritten(file, FILES.withVariable("s.z"))).isEqualTo("z¶0+0j¶3+4j");
    }

    @Test
    void matlabsLargeUnsignedIntegersStayPositive() throws IOException {
        Matrix column = Mat5.newMatrix(2, 1, MatlabType.UInt64);
        column.setLong(0, Long.MIN_VALUE);
        column.setLong(1, 1);
        Path file = folder.resolve("a.mat");
        Mat5.writeToFile(Mat5.newMatFile().addArray("n", column), file.toFile());
        assertThat(rewritten(file, DEFAULTS)).isEqualTo("n¶9.223372036854776e18¶1");
    }

    @Test
    void aVectorGoesByItsNameUnlessAnOptionAModelOrAnotherFileNeedsItsPosition() throws IOException {
        Path file = matlabColumns("a.mat", "level");
        assertThat(rewritten(file, DEFAULTS)).isEqualTo("level¶3¶1");
        assertThat(rewritten(file, DEFAULTS.withState("x1"))).isEqualTo("x1¶3¶1");
        assertThat(rewritten(file, DEFAULTS.forModel(read("depth¶1¶2").schema())))
                .isEqualTo("depth¶3¶1");
        assertThat(lengths(read(DEFAULTS, file, matlabColumns("b.mat", "other"))))
                .containsExactly(2, 2);
    }

    @Test
    void aTThatDoesNotRiseIsNoTime() throws IOException {
        assertThat(rewritten(matlabColumns("a.mat", "level", "T"), FILES.withVariable("level")))
                .isEqualTo("level¶3¶1");
    }

    private Path matlabColumns(String name, String... variables) throws IOException {
        MatFile content = Mat5.newMatFile();
        for (String variable : variables) {
            Matrix column = Mat5.newMatrix(2, 1);
            column.setDouble(0, 3);
            column.setDouble(1, 1);
            content.addArray(variable, column);
        }
        Mat5.writeToFile(content, folder.resolve(name).toFile());
        return folder.resolve(name);
    }

    @Test
    void hdf5IsRowMajorUnlessMatlabWroteIt() {
        Path file = folder.resolve("a.h5");
        int[][] values = {{1, 2, 3}, {4, 5, 6}};
        try (WritableHdfFile out = HdfFile.write(file)) {
            out.putGroup("g").putDataset("plain", values);
            out.putDataset("matlab", values).putAttribute("MATLAB_class", "int32");
            out.putDataset("packed", values).putAttribute("scale_factor", 0.5);
        }
        assertThat(rewritten(file, FILES.withVariable("/g/plain"))).isEqualTo("x1,x2,x3¶1,2,3¶4,5,6");
        assertThat(rewritten(file, FILES.withVariable("matlab"))).isEqualTo("x1,x2¶1,4¶2,5¶3,6");
        assertThat(rewritten(file, FILES.withVariable("packed"))).isEqualTo("x1,x2,x3¶0.5,1,1.5¶2,2.5,3");
    }
}
