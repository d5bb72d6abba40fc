package dev.koopman.io.model;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.io.array.NpyMatrices;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Unpacks a model file in one pass, within limits, and allocates only for bytes that are really there. */
public final class PartReader {
    static final long MAX_BYTES = 16L << 30;
    static final int MAX_INDEX_BYTES = 32 << 20;
    static final int MAX_ENTRIES = 100_000;
    static final int MAX_DEPTH = 200;
    static final String LIMITS = "a model file holds at most 16 GiB unpacked, in 100,000 entries, with 32 MiB of "
            + PartWriter.INDEX + " and parts nested 200 deep";

    private final Map<String, Matrix> arrays = new HashMap<>();
    private byte @Nullable [] index;
    private long unpacked;

    private PartReader() {}

    public static SavedPart read(InputStream in) throws IOException {
        Tail tail = new Tail(in);
        BufferedInputStream buffered = new BufferedInputStream(tail, 1 << 16);
        buffered.mark(2);
        if (buffered.read() != 'P' || buffered.read() != 'K') {
            throw new ModelFileException("it is not a model file, which is a zip that `koopman fit -o` writes");
        }
        buffered.reset();
        PartReader reader = new PartReader();
        try (ZipInputStream zip = new ZipInputStream(buffered)) {
            reader.unpack(zip);
            buffered.transferTo(OutputStream.nullOutputStream());
        } catch (ZipException | IllegalArgumentException failure) {
            throw new ModelFileException("it is damaged or cut short (" + failure.getMessage() + ")", failure);
        }
        if (!tail.endsZip()) {
            throw new EOFException();
        }
        if (reader.index == null) {
            throw new ModelFileException("it is a zip without " + PartWriter.INDEX + ", so not a model file");
        }
        return PartIndex.parse(reader.index, reader.arrays);
    }

    private void unpack(ZipInputStream zip) throws IOException {
        int entries = 0;
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            Progress.checkInterrupt();
            String name = entry.getName();
            requireWithinLimits(++entries <= MAX_ENTRIES && entry.getSize() <= MAX_BYTES - unpacked);
            if (arrays.containsKey(name) || (name.equals(PartWriter.INDEX) && index != null)) {
                throw new ModelFileException("it is damaged: it holds " + name + " twice");
            }
            if (name.endsWith(".npy")) {
                arrays.put(name, array(zip, name));
                continue;
            }
            requireWithinLimits(entry.getSize() <= MAX_INDEX_BYTES);
            byte[] bytes = zip.readNBytes(MAX_INDEX_BYTES + 1);
            unpacked += bytes.length;
            requireWithinLimits(bytes.length <= MAX_INDEX_BYTES && unpacked <= MAX_BYTES);
            if (name.equals(PartWriter.INDEX)) {
                // A newer format may have entries that this release would call damaged.
                PartIndex.requireKnownFormat(bytes);
                index = bytes;
            }
        }
    }

    private Matrix array(ZipInputStream zip, String name) throws IOException {
        try {
            Matrix matrix = NpyMatrices.read(zip, bytes -> {
                requireWithinLimits(bytes <= MAX_BYTES - unpacked);
                unpacked += bytes;
                if (unpacked > Runtime.getRuntime().maxMemory() / 3 * 2) {
                    throw new ModelFileException("with " + name + " its arrays claim " + (unpacked >> 20)
                            + " MiB, more than this Java heap can load: raise -Xmx, unless the file is damaged");
                }
            });
            if (zip.read() >= 0) {
                throw new DataException("it holds more data than its header says");
            }
            return matrix;
        } catch (DataException failure) {
            throw new ModelFileException("its entry " + name + " is damaged: " + failure.getMessage(), failure);
        }
    }

    private static void requireWithinLimits(boolean within) {
        if (!within) {
            throw new ModelFileException("it is too large: " + LIMITS);
        }
    }

    /** Remembers a stream's last bytes, because a zip that is read from the front does not notice a lost end. */
    private static final class Tail extends InputStream {
        private static final int END_RECORD = 22;

        private final InputStream in;
        private final byte[] last = new byte[END_RECORD + 1024];

        Tail(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = in.read(target, offset, length);
            int kept = Math.min(Math.max(count, 0), last.length);
            System.arraycopy(last, kept, last, 0, last.length - kept);
            System.arraycopy(target, offset + Math.max(count, 0) - kept, last, last.length - kept, kept);
            return count;
        }

        boolean endsZip() {
            return new String(last, StandardCharsets.ISO_8859_1).lastIndexOf("PK\5\6", last.length - END_RECORD) >= 0;
        }
    }
}
