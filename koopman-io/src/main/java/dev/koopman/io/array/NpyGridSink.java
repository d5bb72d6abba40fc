package dev.koopman.io.array;

import dev.koopman.api.data.Grid;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;

/** Writes one NumPy array of field × grid, or field × variable × grid if there are several variables. */
final class NpyGridSink extends GridSink {
    NpyGridSink(SeekableByteChannel channel, Grid grid, boolean complex) {
        super(channel, grid, complex, ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    byte[] header(long fields) {
        List<Long> shape = new ArrayList<>(List.of(fields));
        if (grid.variables().size() > 1) {
            shape.add((long) grid.variables().size());
        }
        grid.shape().forEach(length -> shape.add((long) length));
        return NpyHeader.of(shape, complex, false);
    }

    @Override
    void put(double[] labels, double[] real, double[] imaginary) {
        for (int place = 0; place < real.length; place++) {
            put(real[place]);
            if (complex) {
                put(imaginary[place]);
            }
        }
    }
}
