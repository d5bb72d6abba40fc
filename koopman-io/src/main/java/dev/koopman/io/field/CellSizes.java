package dev.koopman.io.field;

import dev.koopman.api.data.Grid;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import dev.koopman.io.array.ArrayFacts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The areas or volumes of a grid's cells, as {@code --cell-size} gives them. */
final class CellSizes {
    private static final String FROM_COORDINATES = "coordinates";
    private static final double POLE = 90;

    private CellSizes() {}

    /** Returns the size of each cell. One without a size has 0, which masks it. */
    static double[] of(String option, Grid grid, List<RawArray> arrays) {
        double[] sizes = new double[grid.cells()];
        if (option.isEmpty()) {
            Arrays.fill(sizes, 1);
        } else if (option.equals(FROM_COORDINATES)) {
            double[][] widths = grid.axes().stream().map(CellSizes::widths).toArray(double[][]::new);
            Arrays.setAll(sizes, cell -> {
                int[] indexes = grid.indexes(cell);
                return IntStream.range(0, indexes.length)
                        .mapToDouble(axis -> widths[axis][indexes[axis]])
                        .reduce(1, (a, b) -> a * b);
            });
        } else {
            RawArray array = ArrayFacts.find(arrays, "--cell-size", option);
            long[] strides = stridesOn(grid, array);
            Arrays.setAll(sizes, cell -> {
                int[] indexes = grid.indexes(cell);
                double size = array.real(IntStream.range(0, indexes.length)
                        .mapToLong(axis -> indexes[axis] * strides[axis])
                        .sum());
                return Double.isNaN(size) ? 0 : size;
            });
        }
        return sizes;
    }

    /** A cell reaches halfway to its neighbours. On a sphere, a band's area goes with the sines of its latitudes. */
    private static double[] widths(Grid.Axis axis) {
        double[] centres = axis.coordinates().column(0);
        int last = centres.length - 1;
        if (last == 0) {
            return new double[] {1};
        }
        boolean latitude = axis.unit().matches("degrees?_?(north|N)")
                || (axis.name().matches("(?i)lat(itude)?")
                        && Math.max(Math.abs(centres[0]), Math.abs(centres[last])) <= POLE);
        double[] edges = IntStream.rangeClosed(0, last + 1)
                .mapToDouble(k -> k == 0
                        ? 1.5 * centres[0] - centres[1] / 2
                        : k > last ? 1.5 * centres[last] - centres[last - 1] / 2 : (centres[k - 1] + centres[k]) / 2)
                .map(edge -> latitude ? Math.sin(Math.toRadians(Math.max(-POLE, Math.min(POLE, edge)))) : edge)
                .toArray();
        return IntStream.rangeClosed(0, last)
                .mapToDouble(k -> Math.abs(edges[k + 1] - edges[k]))
                .toArray();
    }

    /** An array's axes are found among the grid's by name, or else are its last ones. Along any other it is constant. */
    private static long[] stridesOn(Grid grid, RawArray array) {
        List<String> names = grid.axes().stream().map(Grid.Axis::name).toList();
        long[] own = ArrayFacts.strides(array);
        long[] strides = new long[names.size()];
        for (int k = 0; k < own.length; k++) {
            String name = ArrayFacts.dimensions(array).get(k);
            int axis = name.isEmpty() ? names.size() - own.length + k : names.indexOf(name);
            if (axis < 0 || grid.shape().get(axis).longValue() != array.shape().get(k)) {
                throw new DataException(
                        "--cell-size " + ArrayFacts.describe(array) + " does not lie along the axes of " + grid);
            }
            strides[axis] = own[k];
        }
        return strides;
    }
}
