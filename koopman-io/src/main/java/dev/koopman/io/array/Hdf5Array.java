package dev.koopman.io.array;

import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A numeric dataset of an HDF5 file, named by its path and loaded whole at its first use, which is by one thread.
 * Complex numbers are compounds of r and i (h5py) or real and imag (MATLAB). Links are not followed.
 */
final class Hdf5Array implements RawArray {
    private final Dataset dataset;
    private final List<String> parts;
    private final boolean matlab;
    private final List<Long> shape;
    private double @Nullable [][] planes;

    private Hdf5Array(Dataset dataset, List<String> parts) {
        this.dataset = dataset;
        this.parts = parts;
        matlab = dataset.getAttribute("MATLAB_class") != null;
        List<Long> axes = new ArrayList<>(
                Arrays.stream(dataset.getDimensionsAsLong()).boxed().toList());
        if (matlab) {
            Collections.reverse(axes); // MATLAB stores a column-major array as its row-major transpose.
        }
        shape = matlab ? LibraryCalls.matlabShape(axes) : axes;
    }

    static RawFile open(Path file) throws IOException {
        long size = Files.size(file);
        FileChannel channel = FileChannel.open(file);
        try {
            return LibraryCalls.call("HDF5", () -> {
                List<RawArray> arrays = new ArrayList<>();
                HdfFile hdf5 = new HdfFile(channel);
                // The library would read what is missing as zeros.
                if (hdf5.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > size) {
                    throw new IllegalStateException("the file is cut short");
                }
                collect(hdf5, arrays, new HashSet<>());
                return new ArrayFile(arrays, channel);
            });
        } catch (RuntimeException failure) {
            channel.close();
            throw failure;
        }
    }

    private static void collect(Group group, List<RawArray> arrays, Set<Long> seen) {
        for (Node node : group) {
            if (node.isLink() || node.getName().startsWith("#") || !isPlain(node)) {
                continue;
            }
            if (node instanceof Group inner && seen.add(node.getAddress())) {
                collect(inner, arrays, seen);
            } else if (node instanceof Dataset dataset && isNumber(dataset.getDataType())) {
                arrays.add(new Hdf5Array(dataset, List.of()));
            } else if (node instanceof Dataset dataset && dataset.getDataType() instanceof CompoundDataType compound) {
                List<String> names = compound.getMembers().stream()
                        .map(member -> isNumber(member.getDataType()) ? member.getName() : "")
                        .toList();
                if (names.equals(List.of("r", "i")) || names.equals(List.of("real", "imag"))) {
                    arrays.add(new Hdf5Array(dataset, names));
                }
            }
        }
    }

    /** MATLAB also stores text, objects, and sparse and empty arrays as numbers. */
    private static boolean isPlain(Node node) {
        Attribute type = node.getAttribute("MATLAB_class");
        return type == null
                || (String.valueOf(type.getData()).matches("double|single|u?int\\d+|logical|struct")
                        && node.getAttribute("MATLAB_sparse") == null
                        && node.getAttribute("MATLAB_empty") == null);
    }

    private static boolean isNumber(DataType type) {
        return type instanceof FloatingPoint || type instanceof FixedPoint;
    }

    @Override
    public String name() {
        return dataset.getPath().substring(1);
    }

    @Override
    public List<Long> shape() {
        return shape;
    }

    @Override
    public boolean isColumnMajor() {
        return matlab;
    }

    @Override
    public boolean isComplex() {
        return !parts.isEmpty();
    }

    @Override
    public double real(long index) {
        return planes()[0][(int) index];
    }

    @Override
    public double imag(long index) {
        return isComplex() ? planes()[1][(int) index] : 0;
    }

    private double[][] planes() {
        if (planes == null) {
            LibraryCalls.requireHeap(
                    shape.stream().mapToDouble(Long::doubleValue).reduce(isComplex() ? 16 : 8, (a, b) -> a * b));
            planes = LibraryCalls.call("HDF5", this::load);
        }
        return planes;
    }

    private double[][] load() {
        Object data = dataset.getDataFlat();
        if (data instanceof Map<?, ?> members) {
            return parts.stream()
                    .map(part -> doubles(Objects.requireNonNull(members.get(part))))
                    .toArray(double[][]::new);
        }
        return new double[][] {unpacked(doubles(data))};
    }

    private double[] doubles(Object array) {
        if (Array.getLength(array) != dataset.getSize()) {
            throw new IllegalStateException("the dataset " + name() + " has no values");
        }
        if (array instanceof double[] values) {
            return values;
        }
        double[] values = new double[Array.getLength(array)];
        Arrays.setAll(values, i -> ((Number) Array.get(array, i)).doubleValue());
        return values;
    }

    /** Applies NetCDF's attributes for missing and for packed values. */
    private double[] unpacked(double[] values) {
        double fill = attribute("_FillValue", Double.NaN);
        double missing = attribute("missing_value", Double.NaN);
        double scale = attribute("scale_factor", 1);
        double offset = attribute("add_offset", -0.0);
        Arrays.setAll(values, i -> values[i] == fill || values[i] == missing ? Double.NaN : values[i] * scale + offset);
        return values;
    }

    private double attribute(String name, double otherwise) {
        Attribute attribute = dataset.getAttribute(name);
        Object value = attribute == null ? null : attribute.getData();
        if (value != null && value.getClass().isArray() && Array.getLength(value) == 1) {
            value = Array.get(value, 0);
        }
        return value instanceof Number number ? number.doubleValue() : otherwise;
    }
}
