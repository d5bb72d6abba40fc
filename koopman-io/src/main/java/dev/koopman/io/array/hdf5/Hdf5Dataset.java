package dev.koopman.io.array.hdf5;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import dev.koopman.io.array.Attributes;
import dev.koopman.io.array.CfEncoding;
import dev.koopman.io.array.FileBytes;
import dev.koopman.io.array.MatFormat;
import dev.koopman.io.array.RecordArray;
import dev.koopman.io.array.Storage;
import dev.koopman.io.array.StoredArray;
import dev.koopman.io.array.StoredNumber;
import dev.koopman.io.array.UnreadableArray;
import dev.koopman.io.library.LibraryCalls;
import io.jhdf.Constants;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FillValueOldMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A dataset's type, shape and storage, as its header gives them. */
final class Hdf5Dataset {
    private final Hdf5Object object;
    private final Attributes attributes;
    private final DataType type;
    private final DataSpace space;
    private final boolean matlab;

    Hdf5Dataset(Hdf5Object object, Attributes attributes) {
        this.object = object;
        this.attributes = attributes;
        type = object.getHeader().getMessageOfType(DataTypeMessage.class).getDataType();
        space = object.getHeader().getMessageOfType(DataSpaceMessage.class).getDataSpace();
        matlab = !attributes.text("MATLAB_class").isEmpty();
    }

    /**
     * Returns the dataset as an array, unless it holds text or the like.
     *
     * @param names the names of the file's objects, by their addresses
     * @param netcdf whether the file says that it is NetCDF
     */
    Optional<RawArray> array(Map<Long, String> names, boolean netcdf) {
        List<Long> axes = new ArrayList<>(
                Arrays.stream(space.getDimensionsAsLong()).boxed().toList());
        List<StoredNumber> parts = Hdf5Types.parts(type, 0);
        if (parts.isEmpty()) {
            if (type instanceof CompoundDataType fields && axes.size() == 1) {
                return Optional.of(new RecordArray(name(), axes.get(0), new RecordTable(this, fields, axes.get(0))));
            }
            return type instanceof FixedPoint || type instanceof FloatingPoint
                    ? Optional.of(new UnreadableArray(name(), "holds numbers of an unusual width. Save it as float64"))
                    : Optional.empty();
        }
        StoredNumber imaginary = parts.size() == 2 ? parts.get(1) : null;
        if (matlab) {
            Collections.reverse(axes); // MATLAB stores a column-major array as its row-major transpose.
            return Optional.of(
                    new StoredArray(name(), MatFormat.squeezed(axes), true, parts.get(0), imaginary, this::storage));
        }
        // Files from before NetCDF 4.4.1 do not say what they are, but their fill value shows it.
        boolean hasDefaultFill = imaginary == null
                && parts.get(0).read(ByteBuffer.wrap(fillValue()), 0)
                        == CfEncoding.defaultFill(parts.get(0).type());
        return Optional.of(new StoredArray(name(), axes, false, parts.get(0), imaginary, this::storage)
                .described(dimensions(axes.size(), names), attributes, netcdf || hasDefaultFill));
    }

    Hdf5Object object() {
        return object;
    }

    String name() {
        return object.getName();
    }

    DataSpace space() {
        return space;
    }

    int elementSize() {
        return type.getSize();
    }

    /** Returns the bytes of an element that was never written. */
    byte[] fillValue() {
        byte[] fill = new byte[elementSize()];
        object.message(FillValueMessage.class)
                .filter(FillValueMessage::isFillValueDefined)
                .map(FillValueMessage::getFillValue)
                .or(() -> object.message(FillValueOldMessage.class).map(FillValueOldMessage::getFillValue))
                .filter(value -> value.limit() == fill.length)
                .ifPresent(value -> value.get(0, fill));
        return fill;
    }

    Storage storage() {
        return LibraryCalls.call("HDF5", this::openStorage);
    }

    private Storage openStorage() throws IOException {
        DataLayoutMessage layout = object.getHeader().getMessageOfType(DataLayoutMessage.class);
        double bytes = (double) space.getTotalLength() * elementSize();
        if (layout instanceof DataLayoutMessage.CompactDataLayoutMessage compact) {
            return elements(FileBytes.of(compact.getDataBuffer()), 0, bytes);
        }
        if (layout instanceof DataLayoutMessage.ContiguousDataLayoutMessage contiguous) {
            if (contiguous.getAddress() == Constants.UNDEFINED_ADDRESS) {
                throw neverWritten();
            }
            long start = object.file().getUserBlockSize() + contiguous.getAddress();
            return elements(FileBytes.of(object.file().getFileChannel()), start, bytes);
        }
        if (matlab) {
            LibraryCalls.requireHeap(bytes); // Each row of MATLAB's has a value in every band.
        }
        ChunkLocations chunks = new ChunkLocations(this, layout);
        if (chunks.count() == 0) {
            throw neverWritten();
        }
        return new ChunkedStorage(this, chunks);
    }

    private Storage elements(FileBytes file, long start, double bytes) {
        file.requireWithin(name(), (double) start, bytes);
        return file.elements(start, elementSize());
    }

    private DataException neverWritten() {
        return new DataException("its dataset " + name() + " has a shape, but no value was ever written to it");
    }

    /** An axis has the name of the dimension scale attached to it, else its label. A scale's axis has its own name. */
    private List<String> dimensions(int rank, Map<Long, String> names) {
        List<String> scales = Hdf5Object.leaves(object.getAttribute("DIMENSION_LIST"))
                .map(reference -> reference instanceof Long address ? names.getOrDefault(address, "") : "")
                .toList();
        List<String> labels = Hdf5Object.leaves(object.getAttribute("DIMENSION_LABELS"))
                .map(Object::toString)
                .toList();
        if (scales.size() == rank || labels.size() == rank) {
            return scales.size() == rank ? scales : labels;
        }
        return rank == 1 && attributes.text("CLASS").equals("DIMENSION_SCALE")
                ? List.of(name().substring(name().lastIndexOf('/') + 1))
                : Collections.nCopies(rank, "");
    }
}
