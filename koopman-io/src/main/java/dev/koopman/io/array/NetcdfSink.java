package dev.koopman.io.array;

import dev.koopman.api.data.Grid;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes classic NetCDF with 64-bit offsets, as {@link NetcdfReader} describes it. Each field is a record. The format has
 * no complex numbers, so a complex variable is two, with the endings {@code _real} and {@code _imag}.
 */
final class NetcdfSink extends GridSink {
    private static final int DOUBLES = 6;

    private final List<String> dimensions = new ArrayList<>();

    /** The coordinates, then the labels, then the grid's variables: the order in which they are stored. */
    private final List<Declared> variables = new ArrayList<>();

    /** A variable, with the number of its values in all, or in each record. */
    private record Declared(String name, List<Integer> dimensions, Map<String, String> attributes, long values) {}

    NetcdfSink(SeekableByteChannel channel, Grid grid, boolean complex, List<Label> labels) {
        super(channel, grid, complex, ByteOrder.BIG_ENDIAN);
        for (Grid.Axis axis : grid.axes()) {
            dimensions.add(
                    declare(axis.name(), List.of(dimensions.size() + 1), Map.of("units", axis.unit()), axis.length()));
        }
        dimensions.add(
                0,
                labels.stream()
                        .map(label -> declare(label.name(), List.of(0), label.attributes(), 1))
                        .toList()
                        .get(0));
        List<Integer> all = IntStream.range(0, dimensions.size()).boxed().toList();
        for (Grid.Variable variable : grid.variables()) {
            for (String ending : complex ? List.of("_real", "_imag") : List.of("")) {
                declare(variable.name() + ending, all, Map.of("units", variable.unit()), grid.cells());
            }
        }
    }

    /** Returns the name that the variable gets: one that NetCDF allows, and that no other has. */
    private String declare(String wanted, List<Integer> axes, Map<String, String> attributes, long values) {
        String name = wanted.replaceAll("[^\\p{L}\\p{N}_]", "_");
        while (name.isEmpty() || variables.stream().map(Declared::name).anyMatch(name::equals)) {
            name += "_";
        }
        variables.add(new Declared(name, axes, attributes, values));
        return name;
    }

    @Override
    byte[] header(long fields) throws IOException {
        ByteArrayOutputStream bytes = declarations(fields, declarations(0, 0).size());
        DataOutputStream out = new DataOutputStream(bytes);
        for (Grid.Axis axis : grid.axes()) {
            for (double coordinate : axis.coordinates().column(0)) {
                out.writeDouble(coordinate);
            }
        }
        return bytes.toByteArray();
    }

    private ByteArrayOutputStream declarations(long records, long firstValue) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeBytes("CDF\2");
        write(out, Math.toIntExact(records), NetcdfReader.DIMENSIONS_TAG, dimensions.size());
        for (int k = 0; k < dimensions.size(); k++) {
            write(out, dimensions.get(k));
            write(out, k == 0 ? 0 : grid.shape().get(k - 1));
        }
        write(out, 0, 0, NetcdfReader.VARIABLES_TAG, variables.size()); // The file itself has no attributes.
        long start = firstValue;
        for (Declared variable : variables) {
            write(out, variable.name);
            write(out, variable.dimensions.size());
            write(out, variable.dimensions.stream().mapToInt(Integer::intValue).toArray());
            Map<String, String> attributes = new TreeMap<>(variable.attributes);
            attributes.values().removeIf(String::isEmpty);
            write(out, attributes.isEmpty() ? 0 : NetcdfReader.ATTRIBUTES_TAG, attributes.size());
            for (Map.Entry<String, String> attribute : attributes.entrySet()) {
                write(out, attribute.getKey());
                write(out, NetcdfReader.CHARACTERS);
                write(out, attribute.getValue());
            }
            write(out, DOUBLES, (int) (Double.BYTES * variable.values));
            out.writeLong(start);
            start += Double.BYTES * variable.values;
        }
        return bytes;
    }

    @Override
    void put(double[] labels, double[] real, double[] imaginary) {
        Arrays.stream(labels).forEachOrdered(this::put);
        for (int start = 0; start < real.length; start += grid.cells()) {
            Arrays.stream(real, start, start + grid.cells()).forEachOrdered(this::put);
            if (complex) {
                Arrays.stream(imaginary, start, start + grid.cells()).forEachOrdered(this::put);
            }
        }
    }

    private static void write(DataOutputStream out, int... numbers) throws IOException {
        for (int number : numbers) {
            out.writeInt(number);
        }
    }

    private static void write(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(Arrays.copyOf(bytes, (bytes.length + 3) / 4 * 4));
    }
}
