package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads the header of a classic NetCDF file, after "File Format Specifications" in the NetCDF User's Guide. It lists
 * dimensions, attributes and variables. A variable is one block of big-endian numbers, unless its first dimension is
 * the unlimited one: then it has a slice in each record, beside the slices of the other such variables.
 */
final class NetcdfReader {
    static final int DIMENSIONS_TAG = 10;
    static final int VARIABLES_TAG = 11;
    static final int ATTRIBUTES_TAG = 12;
    static final int CHARACTERS = 2;

    /** The types, by their codes from 1. Characters are read as bytes. */
    private static final List<ElementType> TYPES = List.of(
            ElementType.I1,
            ElementType.U1,
            ElementType.I2,
            ElementType.I4,
            ElementType.F4,
            ElementType.F8,
            ElementType.U1,
            ElementType.U2,
            ElementType.U4,
            ElementType.I8,
            ElementType.U8);

    /** The header is held on the heap. Real ones have some kilobytes. */
    private static final int MAX_HEADER_BYTES = 16 << 20;

    /** The number of records in a file that was written as a stream, whose size then tells. */
    private static final long STREAMING = -1;

    private final FileBytes file;
    private final DataInputStream in;
    private final int version;
    private long headerBytes;

    /** The unlimited dimension has the length 0. */
    private record NetcdfDimension(String name, long length) {}

    private record NetcdfVariable(
            String name, List<NetcdfDimension> dimensions, Attributes attributes, int typeCode, long start) {
        ElementType type() {
            return TYPES.get(typeCode - 1);
        }

        boolean hasRecords() {
            return !dimensions.isEmpty() && dimensions.get(0).length == 0;
        }

        /** Returns the bytes of one record's slice, or of the whole variable if it has no records. */
        double sliceBytes() {
            return dimensions.stream()
                    .mapToDouble(dimension -> (double) Math.max(1, dimension.length))
                    .reduce(type().size(), (a, b) -> a * b);
        }
    }

    private NetcdfReader(FileBytes file) throws IOException {
        this.file = file;
        in = new DataInputStream(file.streamFrom(0));
        version = in.readInt() & 0xff;
    }

    static List<RawArray> arrays(FileBytes file) throws IOException {
        return new NetcdfReader(file).read();
    }

    private List<RawArray> read() throws IOException {
        long statedRecords = version == 5 ? in.readLong() : in.readInt();
        List<NetcdfDimension> dimensions = new ArrayList<>();
        for (long i = listLength(DIMENSIONS_TAG); i > 0; i--) {
            dimensions.add(new NetcdfDimension(name(), count()));
        }
        attributes(); // Those of the whole file say nothing about the numbers.
        List<NetcdfVariable> variables = new ArrayList<>();
        for (long i = listLength(VARIABLES_TAG); i > 0; i--) {
            variables.add(variable(dimensions));
        }
        require(statedRecords >= STREAMING);

        List<NetcdfVariable> inRecords =
                variables.stream().filter(NetcdfVariable::hasRecords).toList();
        // Each slice is padded to four bytes, unless it is the only one in a record.
        double recordBytes = inRecords.stream()
                .mapToDouble(each -> inRecords.size() == 1 ? each.sliceBytes() : 4 * Math.ceil(each.sliceBytes() / 4))
                .sum();
        long records = statedRecords == STREAMING && !inRecords.isEmpty()
                ? (long) Math.max(0, (double) (file.size() - inRecords.get(0).start) / recordBytes)
                : statedRecords;
        return variables.stream()
                .filter(variable -> variable.typeCode != CHARACTERS)
                .map(variable -> array(variable, records, recordBytes))
                .toList();
    }

    private RawArray array(NetcdfVariable variable, long records, double recordBytes) {
        long slices = variable.hasRecords() ? records : 1;
        double stride = variable.hasRecords() ? recordBytes : variable.sliceBytes();
        if (slices > 0) {
            file.requireWithin(
                    variable.name, (double) variable.start, (double) (slices - 1) * stride + variable.sliceBytes());
        }
        int size = variable.type().size();
        Storage storage = file.records(variable.start, size, (long) variable.sliceBytes() / size, (long) stride);
        List<Long> shape = variable.dimensions.stream()
                .map(dimension -> dimension.length == 0 ? records : dimension.length)
                .toList();
        StoredNumber number = new StoredNumber(variable.type(), ByteOrder.BIG_ENDIAN, 0);
        return new StoredArray(variable.name, shape, false, number, null, () -> storage)
                .described(
                        variable.dimensions.stream().map(NetcdfDimension::name).toList(), variable.attributes, true);
    }

    private NetcdfVariable variable(List<NetcdfDimension> known) throws IOException {
        String name = name();
        List<NetcdfDimension> dimensions = new ArrayList<>();
        for (long i = count(); i > 0; i--) {
            long index = count();
            require(index < known.size() && (dimensions.isEmpty() || known.get((int) index).length > 0));
            dimensions.add(known.get((int) index));
        }
        Attributes attributes = attributes();
        int typeCode = typeCode();
        count(); // The variable's size, which overflows for a large one. The shape gives it too.
        long start = version == 1 ? Integer.toUnsignedLong(in.readInt()) : in.readLong();
        return new NetcdfVariable(name, dimensions, attributes, typeCode, start);
    }

    private Attributes attributes() throws IOException {
        Map<String, String> texts = new HashMap<>();
        Map<String, List<Double>> numbers = new HashMap<>();
        Set<String> integers = new HashSet<>();
        for (long i = listLength(ATTRIBUTES_TAG); i > 0; i--) {
            String name = name();
            int typeCode = typeCode();
            ElementType type = TYPES.get(typeCode - 1);
            ByteBuffer bytes = padded(count(), type.size());
            if (typeCode == CHARACTERS) {
                texts.put(name, StandardCharsets.UTF_8.decode(bytes).toString().trim());
                continue;
            }
            List<Double> values = new ArrayList<>();
            for (int at = 0; at < bytes.limit(); at += type.size()) {
                values.add(type.read(bytes, at, ByteOrder.BIG_ENDIAN));
            }
            numbers.put(name, values);
            if (type.isInteger()) {
                integers.add(name);
            }
        }
        return new Attributes(texts, numbers, integers);
    }

    private long listLength(int expectedTag) throws IOException {
        int tag = in.readInt();
        long length = count();
        require(tag == expectedTag || (tag == 0 && length == 0));
        return length;
    }

    private int typeCode() throws IOException {
        int code = in.readInt();
        require(code >= 1 && code <= TYPES.size());
        return code;
    }

    private String name() throws IOException {
        String name = StandardCharsets.UTF_8.decode(padded(count(), 1)).toString();
        require(!name.isEmpty());
        return name;
    }

    private long count() throws IOException {
        claim(1, Integer.BYTES);
        long count = version == 5 ? in.readLong() : Integer.toUnsignedLong(in.readInt());
        require(count >= 0);
        return count;
    }

    /** Reads values, and the bytes that pad them to a multiple of four. */
    private ByteBuffer padded(long count, int size) throws IOException {
        claim(count, size);
        int length = (int) count * size;
        int withPadding = (length + 3) / 4 * 4;
        byte[] bytes = in.readNBytes(withPadding);
        if (bytes.length < withPadding) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(bytes, 0, length);
    }

    private void claim(long count, int size) {
        if (count > (MAX_HEADER_BYTES - headerBytes) / size) {
            throw new DataException("its header is damaged, or is longer than 16 MiB, which is the limit");
        }
        headerBytes += count * size;
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw new DataException("its header is damaged");
        }
    }
}
