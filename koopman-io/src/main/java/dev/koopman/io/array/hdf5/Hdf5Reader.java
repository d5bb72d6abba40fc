package dev.koopman.io.array.hdf5;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import dev.koopman.io.array.ArrayFile;
import dev.koopman.io.array.Attributes;
import dev.koopman.io.array.UnreadableArray;
import dev.koopman.io.library.LibraryCalls;
import io.jhdf.HdfFile;
import io.jhdf.api.NodeType;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Walks the groups of an HDF5 file, and gathers its datasets of numbers and of records. */
final class Hdf5Reader {
    private final HdfBackingStorage file;
    private final boolean netcdf;
    private final List<RawArray> arrays = new ArrayList<>();

    /** The name of each object met so far, by its address. A variable refers to its dimensions by address. */
    private final Map<Long, String> names = new HashMap<>();

    private Hdf5Reader(HdfFile hdf5) {
        file = hdf5.getHdfBackingStorage();
        netcdf = hdf5.getAttribute("_NCProperties") != null;
        names.put(hdf5.getAddress(), "");
        collect(new Hdf5Object(file, hdf5.getAddress(), ""));
    }

    static RawFile open(Path path) throws IOException {
        FileChannel channel = FileChannel.open(path);
        try {
            return LibraryCalls.call("HDF5", () -> {
                HdfFile hdf5 = new HdfFile(channel);
                if (hdf5.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > channel.size()) {
                    throw new DataException("it is shorter than its header says: it was cut short");
                }
                return new ArrayFile(new Hdf5Reader(hdf5).arrays, channel);
            });
        } catch (RuntimeException failure) {
            channel.close();
            throw failure;
        }
    }

    private void collect(Hdf5Object group) {
        Map<String, Long> members = group.members();
        // MATLAB keeps the contents of cells under #refs#, and PyTables the indexes of a table under _i_.
        members.keySet().removeIf(name -> name.startsWith("#") || name.startsWith("_i_"));
        Map<Long, String> firstSeen = new HashMap<>();
        members.forEach((name, address) -> {
            if (names.putIfAbsent(address, name) == null) {
                firstSeen.put(address, name);
            }
        });
        members.forEach((name, address) -> {
            Progress.checkInterrupt();
            String path = group.getName().isEmpty() ? name : group.getName() + "/" + name;
            try {
                add(new Hdf5Object(file, address, path), name.equals(firstSeen.get(address)));
            } catch (HdfException failure) {
                Progress.checkInterrupt();
                arrays.add(new UnreadableArray(path, reason(failure)));
            }
        });
    }

    /** A group is entered only at its first sight, since groups may contain each other. */
    private void add(Hdf5Object object, boolean firstSight) {
        Attributes attributes = object.plainAttributes();
        if (!holdsData(attributes)) {
            return;
        }
        if (object.getType() == NodeType.DATASET) {
            new Hdf5Dataset(object, attributes).array(names, netcdf).ifPresent(arrays::add);
        } else if (firstSight) {
            collect(object);
        }
    }

    /** MATLAB also stores text, objects, and sparse and empty arrays as numbers, and NetCDF a bare dimension. */
    private static boolean holdsData(Attributes attributes) {
        return attributes.text("MATLAB_class").matches("|double|single|u?int\\d+|logical|struct")
                && attributes.values("MATLAB_sparse").isEmpty()
                && attributes.values("MATLAB_empty").isEmpty()
                && !attributes.text("NAME").startsWith("This is a netCDF dimension but not a netCDF variable");
    }

    /** The innermost failure names the cause, such as "Virtual storage is not supported". */
    private static String reason(Throwable failure) {
        if (failure instanceof UnsupportedHdfException) {
            return "uses a part of HDF5 that is not read here (" + failure.getMessage() + ")";
        }
        return failure.getCause() == null ? "is damaged (" + failure.getMessage() + ")" : reason(failure.getCause());
    }
}
