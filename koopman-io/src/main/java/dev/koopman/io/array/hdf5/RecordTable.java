package dev.koopman.io.array.hdf5;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.io.array.ElementType;
import dev.koopman.io.array.FileBytes;
import dev.koopman.io.array.Storage;
import dev.koopman.io.array.StoredNumber;
import dev.koopman.io.library.LibraryCalls;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.ArrayDataType;
import io.jhdf.object.datatype.BitField;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A dataset of records as a table. A field that is an array gives the columns {@code name1}, {@code name2}, …, and one
 * that is a record gives {@code name.field}.
 */
final class RecordTable implements RawTable {
    /** As many as any table may have. */
    private static final int MAX_COLUMNS = 1_000_000;

    private static final int CHUNK_ROWS = 1 << 16;

    private final Hdf5Dataset dataset;
    private final CompoundDataType recordType;
    private final long rows;
    private final List<RawColumn> columns = new ArrayList<>();
    private final List<RecordField> fields = new ArrayList<>();
    private @Nullable Storage storage;
    private long position;

    /** A field with one part is real, and with two complex. */
    private record RecordField(DataType type, int offset, List<StoredNumber> parts) {}

    RecordTable(Hdf5Dataset dataset, CompoundDataType recordType, long rows) {
        this.dataset = dataset;
        this.recordType = recordType;
        this.rows = rows;
    }

    @Override
    public List<RawColumn> columns() {
        if (columns.isEmpty()) {
            add("", recordType, 0);
        }
        return columns;
    }

    private void add(String name, DataType type, int offset) {
        List<StoredNumber> parts = parts(type, offset);
        if (parts.isEmpty() && type instanceof CompoundDataType compound) {
            for (CompoundDataType.CompoundDataMember member : compound.getMembers()) {
                require(Hdf5Types.isWithin(member, compound));
                add(
                        (name.isEmpty() ? "" : name + ".") + member.getName(),
                        member.getDataType(),
                        offset + member.getOffset());
            }
        } else if (type instanceof ArrayDataType array) {
            int size = array.getBaseType().getSize();
            require(size > 0);
            int count = array.getSize() / size;
            for (int i = 0; i < count; i++) {
                add(count == 1 ? name : name + (i + 1), array.getBaseType(), offset + i * size);
            }
        } else {
            require(columns.size() < MAX_COLUMNS);
            boolean text = Hdf5Types.isText(type) && type.getSize() <= FileBytes.MAX_SLICE;
            RawColumn.Type other = text ? RawColumn.Type.TEXT : RawColumn.Type.OTHER;
            RawColumn.Type number = parts.size() == 2 ? RawColumn.Type.COMPLEX : RawColumn.Type.REAL;
            columns.add(RawColumn.of(name, parts.isEmpty() ? other : number));
            fields.add(new RecordField(type, offset, parts));
        }
    }

    /** h5py stores a boolean as an enumeration, and PyTables as a bit field of one byte. */
    private static List<StoredNumber> parts(DataType type, int offset) {
        if (type instanceof BitField && type.getSize() == 1) {
            return List.of(new StoredNumber(ElementType.B1, ByteOrder.LITTLE_ENDIAN, offset));
        }
        return type instanceof EnumDataType choice && choice.getBaseType().getSize() == type.getSize()
                ? Hdf5Types.parts(choice.getBaseType(), offset)
                : Hdf5Types.parts(type, offset);
    }

    private void require(boolean sound) {
        if (!sound) {
            throw new DataException("its table " + dataset.name()
                    + " is damaged, or has more than 1,000,000 columns, which is the limit");
        }
    }

    @Override
    public void rewind() {
        position = 0;
    }

    @Override
    public @Nullable Chunk next() {
        if (position == rows) {
            return null;
        }
        storage = storage == null ? dataset.storage() : storage;
        RecordRange range = new RecordRange(storage, position, (int) Math.min(CHUNK_ROWS, rows - position));
        position += range.rows();
        return range;
    }

    @Override
    public OptionalLong expectedRows() {
        return OptionalLong.of(rows);
    }

    private final class RecordRange implements Chunk {
        private final Storage records;
        private final long first;
        private final int size;

        RecordRange(Storage records, long first, int size) {
            this.records = records;
            this.first = first;
            this.size = size;
        }

        @Override
        public int rows() {
            return size;
        }

        @Override
        public void numbers(int column, int from, int count, double[] target, int offset) {
            List<StoredNumber> parts = fields.get(column).parts;
            for (int k = 0; k < count; k++) {
                target[offset + k] = parts.isEmpty() ? Double.NaN : records.number(first + from + k, parts.get(0));
            }
        }

        @Override
        public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
            List<StoredNumber> parts = fields.get(column).parts;
            for (int k = 0; k < count; k++) {
                target[offset + k] = parts.size() < 2 ? 0 : records.number(first + from + k, parts.get(1));
            }
        }

        /** An integer of 64 bits is given in full, since as a double two labels or times could become one. */
        @Override
        public @Nullable String text(int column, int row) {
            RecordField field = fields.get(column);
            if (field.parts.size() == 1 && field.parts.get(0).type() == ElementType.I8) {
                return Long.toString(
                        bytes(field, row).order(field.parts.get(0).order()).getLong());
            }
            if (columns.get(column).type() != RawColumn.Type.TEXT) {
                return Chunk.super.text(column, row);
            }
            ByteBuffer bytes = bytes(field, row).order(ByteOrder.LITTLE_ENDIAN);
            String text = LibraryCalls.call(
                            "HDF5",
                            () -> String.valueOf(DatasetReader.readDataset(
                                    field.type,
                                    bytes,
                                    new int[0],
                                    dataset.object().file())))
                    .strip();
            return text.isEmpty() ? null : text;
        }

        private ByteBuffer bytes(RecordField field, int row) {
            return records.bytes(first + row, field.offset, field.type.getSize());
        }
    }
}
