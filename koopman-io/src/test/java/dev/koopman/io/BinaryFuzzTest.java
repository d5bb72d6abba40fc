package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import dev.koopman.io.array.RecordArray;
import dev.koopman.io.library.GzipMembers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damages small files at random. The system property {@code fuzz.inputs} makes the run longer. */
class BinaryFuzzTest extends BinaryFileTest {
    private static final int INPUTS = Integer.getInteger("fuzz.inputs", 300);

    @ParameterizedTest
    @ValueSource(strings = {"mat", "netcdf", "npy", "gzip", "hdf5"})
    void aDamagedFileIsReadOrRefused(String format) throws IOException {
        List<byte[]> seeds = seeds(format);
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < INPUTS; i++) {
            byte[] seed = seeds.get(i % seeds.size());
            byte[] bytes = Arrays.copyOf(seed, random.nextInt(8) == 0 ? 1 + random.nextInt(seed.length) : seed.length);
            for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(4) - 1);
            }
            try {
                read(format, bytes);
            } catch (DataException | IOException refusal) {
                refused++;
            }
        }
        assertThat(refused).as("refusals").isBetween(1, INPUTS - 1);
    }

    private static List<byte[]> seeds(String format) throws IOException {
        return switch (format) {
            case "mat" ->
                List.of(
                        JoinedFilesTest.matlab4(ByteOrder.BIG_ENDIAN),
                        JoinedFilesTest.matlab4(ByteOrder.LITTLE_ENDIAN));
            case "netcdf" ->
                Stream.of("cdf1.nc", "cdf2.nc", "cdf5.nc", "unpadded.nc")
                        .map(BinaryFileTest::resource)
                        .toList();
            case "npy" -> List.of(JoinedFilesTest.appended());
            case "gzip" -> List.of(JoinedFilesTest.paddedGzip());
            default ->
                Stream.of("earliest.h5", "latest.h5", "records.h5", "netcdf4.nc")
                        .map(BinaryFileTest::resource)
                        .toList();
        };
    }

    private void read(String format, byte[] bytes) throws IOException {
        if (format.equals("gzip")) {
            try (InputStream in = new GzipMembers(new ByteArrayInputStream(bytes))) {
                in.readAllBytes();
            }
            return;
        }
        try (RawFile file = Registry.current()
                .create(DataFormatProvider.class, Spec.named(format))
                .open(file("input", bytes))) {
            // Some datasets of the seeds are always refused, so one array is read, chosen by the content.
            List<RawArray> arrays = file.arrays();
            if (!arrays.isEmpty()) {
                readEnds(arrays.get(Math.floorMod(Arrays.hashCode(bytes), arrays.size())));
            }
        }
    }

    private static void readEnds(RawArray array) throws IOException {
        if (array instanceof RecordArray records) {
            int columns = records.table().columns().size();
            Chunk chunk = records.table().next();
            for (int column = 0; chunk != null && column < columns; column++) {
                chunk.text(column, chunk.rows() - 1);
            }
        } else if (!array.shape().contains(0L)) {
            array.real(0);
            long last = array.shape().stream().reduce(1L, (a, b) -> a * b) - 1;
            array.real(last);
            array.imag(last);
        }
    }
}
