package dev.koopman.io.array;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** An array in a zip. Its first use, which is by one thread, unpacks it to a temporary file that is read in place. */
final class NpzArray implements RawArray {
    private final ZipFile zip;
    private final ZipEntry entry;
    private final NpyHeader header;
    private @Nullable StoredArray values;

    private NpzArray(ZipFile zip, ZipEntry entry) throws IOException {
        this.zip = zip;
        this.entry = entry;
        try (InputStream in = zip.getInputStream(entry)) {
            header = NpyHeader.read(in);
        }
    }

    static RawFile open(Path file) throws IOException {
        ZipFile zip = new ZipFile(file.toFile());
        try {
            List<NpzArray> all = new ArrayList<>();
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().endsWith(".npy")) {
                    all.add(new NpzArray(zip, entry));
                }
            }
            List<RawArray> numeric = new ArrayList<>();
            for (NpzArray array : all) {
                if (array.header.isNumeric() || all.size() == 1) {
                    array.header.requireComplete(array.entry.getSize() - array.header.length());
                    numeric.add(array);
                }
            }
            return new ArrayFile(numeric, zip);
        } catch (IOException | RuntimeException failure) {
            zip.close();
            throw failure;
        }
    }

    @Override
    public String name() {
        return entry.getName().replaceFirst("\\.npy$", "");
    }

    @Override
    public List<Long> shape() {
        return header.shape();
    }

    @Override
    public boolean isColumnMajor() {
        return header.columnMajor();
    }

    @Override
    public boolean isComplex() {
        return header.type().isComplex();
    }

    @Override
    public double real(long index) {
        return values().real(index);
    }

    @Override
    public double imag(long index) {
        return values().imag(index);
    }

    private StoredArray values() {
        if (values == null) {
            try {
                values = unpack();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return values;
    }

    /** The file goes when it is closed, and its content when the mapping is collected. */
    private StoredArray unpack() throws IOException {
        try (FileChannel file = FileChannel.open(
                        Files.createTempFile("koopman-", ".tmp"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
                CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
                OutputStream out = Channels.newOutputStream(file)) {
            byte[] buffer = new byte[1 << 16];
            for (int count = in.read(buffer); count >= 0 && file.size() <= entry.getSize(); count = in.read(buffer)) {
                Progress.checkInterrupt();
                out.write(buffer, 0, count);
            }
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new DataException("its array " + name() + " is damaged: the checksum does not match");
            }
            return header.array(FileBytes.of(file), 0);
        }
    }
}
