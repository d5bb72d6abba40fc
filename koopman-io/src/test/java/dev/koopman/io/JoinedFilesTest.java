package dev.koopman.io;

import static dev.koopman.io.ArrayFilesTest.npy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Files that are parts one after another: MATLAB 4, appended NumPy arrays, and gzip. */
class JoinedFilesTest extends FileTest {
    /** Has a text, t = (10, 20) in floats, m = [1 3; 2 4] in shorts, and z = (1 + 3i, 2 + 4i) in bytes. */
    static byte[] matlab4(ByteOrder order) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * 22 + 22).order(order);
        matrix(bytes, 51, 1, 2, 0, 's').put((byte) 'h').put((byte) 'i');
        matrix(bytes, 10, 1, 2, 0, 't').putFloat(10).putFloat(20);
        matrix(bytes, 30, 2, 2, 0, 'm')
                .putShort((short) 1)
                .putShort((short) 2)
                .putShort((short) 3)
                .putShort((short) 4);
        return matrix(bytes, 50, 2, 1, 1, 'z').put(new byte[] {1, 2, 3, 4}).array();
    }

    static byte[] appended() {
        return joined(
                npy("|u1", false, "1, 2", "0102"), npy("<i2", false, "0, 2", ""), npy("|u1", true, "2, 2", "03050406"));
    }

    static byte[] paddedGzip() throws IOException {
        return joined(gzip("x\n1\n5\n"), new byte[30], gzip(""), gzip("2\n"), new byte[3], gzip("7\n"), new byte[40]);
    }

    @Test
    void matlab4IsReadInEitherByteOrder() {
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            Path file = file("a.mat", matlab4(order));
            assertThat(rewritten(file, FILES.withVariable("m"))).isEqualTo("t,x1,x2¶10,1,3¶20,2,4");
            assertThat(rewritten(file, FILES.withVariable("z"))).isEqualTo("t,z¶10,1+3j¶20,2+4j");
            assertThatThrownBy(() -> DataFiles.open(file))
                    .hasMessageContaining("m (2 × 2)")
                    .hasMessageNotContaining("s (2)");
        }
    }

    @Test
    void aMatlab4FileThatIsCutShortIsRefused() {
        byte[] whole = matlab4(ByteOrder.LITTLE_ENDIAN);
        for (int lost : new int[] {1, 10}) {
            Path file = file("a.mat", Arrays.copyOf(whole, whole.length - lost));
            assertThatThrownBy(() -> rewritten(file, FILES.withVariable("m"))).hasMessageContaining("cut short");
        }
    }

    @Test
    void appendedArraysAreJoinedWithAWarning() {
        Path file = file("a.npy", appended());
        assertThat(rewritten(file, DEFAULTS.withState("x1", "x2"))).isEqualTo("x1,x2¶1,2¶3,4¶5,6");
        assertThat(codes(read(DEFAULTS, file))).contains("appended-arrays");
    }

    @Test
    void appendedArraysThatMayNotContinueEachOtherAreRefused() {
        byte[] vector = npy("|u1", false, "2,", "0102");
        assertThatThrownBy(() -> DataFiles.open(file("a.npy", joined(vector, vector))))
                .hasMessageContainingAll("2 arrays", "a row, a column");
        assertThatThrownBy(() -> DataFiles.open(file("b.npy", joined(vector, appended()))))
                .hasMessageContaining("do not continue");
    }

    @Test
    void gzipMembersAfterZerosAreRead() throws IOException {
        assertThat(rewritten(file("a.csv.gz", paddedGzip()), DEFAULTS)).isEqualTo("x¶1¶5¶2¶7");
    }

    @Test
    void strayBytesAfterGzipAreRefusedIfTheyCouldHideRows() throws IOException {
        byte[] first = gzip("x\n1\n5\n");
        byte[] stray = {'\n'};
        assertThat(rewritten(file("a.gz", joined(first, stray)), DEFAULTS)).isEqualTo("x¶1¶5");
        Path file = file("b.gz", joined(first, stray, gzip("2\n")));
        assertThatThrownBy(() -> DataFiles.open(file)).hasMessageContaining("not gzip");
    }

    private static ByteBuffer matrix(ByteBuffer bytes, int type, int rows, int columns, int complex, char name) {
        bytes.putInt(type + (bytes.order() == ByteOrder.BIG_ENDIAN ? 1000 : 0));
        return bytes.putInt(rows)
                .putInt(columns)
                .putInt(complex)
                .putInt(2)
                .put((byte) name)
                .put((byte) 0);
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    private static byte[] joined(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }
}
