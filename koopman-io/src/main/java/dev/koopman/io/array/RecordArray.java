package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawTable;
import java.util.List;

/** A vector of records with named fields. It is chosen among a file's arrays by its name, and then read as a table. */
public record RecordArray(String name, long rows, RawTable table) implements RawArray {
    @Override
    public List<Long> shape() {
        return List.of(rows);
    }

    @Override
    public boolean isColumnMajor() {
        return false;
    }

    @Override
    public double real(long index) {
        throw new DataException(name + " is a table of records, and cannot stand beside other arrays. Choose it alone"
                + " with --variable, and its columns with --state and --input");
    }
}
