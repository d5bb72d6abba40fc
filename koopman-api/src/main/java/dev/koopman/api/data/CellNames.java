package dev.koopman.api.data;

import java.util.RandomAccess;
import java.util.AbstractList;
import org.jspecify.annotations.Nullable;
import java.util.StringJoiner;
/** The names of a grid's channels, each made when it is asked for. They take the grid wherever the state goes unchanged. */
final class CellNames extends AbstractList<String> implements RandomAccess {
    final Grid grid;

    CellNames(Grid grid) {
        this.grid = grid;
    }

    @Override
    public String get(int channel) {
        int place = grid.place(channel);
        int[] indexes = grid.indexes(place);
        StringJoiner name = new StringJoiner(" ", grid.variables().get(place / grid.cells()).name() + "[", "]");
        for (int k = 0; k < indexes.length; k++) {
            Grid.Axis axis = grid.axes().get(k);
            name.add(axis.name() + "=" + text(axis.coordinates().get(indexes[k], 0)));
        }
        return name.toString();
    }

    @Override
    public int size() {
        return grid.channelCount();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return (other instanceof CellNames that && grid.equals(that.grid)) || super.equals(other);
    }

    @Override
    public int hashCode() {
        return super.hashCode();
    }

    /** Coordinates are often stored as floats, and 0.1 should not read 0.10000000149. */
    private static String text(double coordinate) {
        if (coordinate == (int) coordinate) {
            return Integer.toString((int) coordinate);
        }
        return coordinate == (float) coordinate ? Float.toString((float) coordinate) : Double.toString(coordinate);
    }
}
