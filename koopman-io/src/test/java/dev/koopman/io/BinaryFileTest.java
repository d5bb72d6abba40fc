package dev.koopman.io;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import dev.koopman.io.text.TextOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;

/** What the tests of the files in the resource folder {@code arrays} share. Its script says what each holds. */
abstract class BinaryFileTest extends FileTest {
    static byte[] resource(String name) {
        try (InputStream in =
                new GZIPInputStream(BinaryFileTest.class.getResourceAsStream("/arrays/" + name + ".gz"))) {
            return in.readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Path unpacked(String name) {
        return file(name, resource(name));
    }

    static RawFile open(Path file) throws IOException {
        DataFormat format = Formats.forReading("", Files.readAllBytes(file), TextOptions.DETECT);
        return format.open(file);
    }

    static RawArray array(RawFile file, String name) throws IOException {
        return file.arrays().stream()
                .filter(array -> array.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    static double[] values(Path file, String name) throws IOException {
        try (RawFile raw = open(file)) {
            RawArray array = array(raw, name);
            return LongStream.range(0, array.shape().stream().reduce(1L, (a, b) -> a * b))
                    .mapToDouble(array::real)
                    .toArray();
        }
    }

    static double[] counting(int count) {
        return LongStream.range(0, count).asDoubleStream().toArray();
    }
}
