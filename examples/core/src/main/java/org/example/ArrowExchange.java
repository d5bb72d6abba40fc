package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.arrow.ArrowSource;
import dev.koopman.arrow.ArrowTables;
import java.util.Locale;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * Fits Arrow vectors in place, and gets the simulation back as vectors. Arrow needs the JVM option {@code
 * --add-opens=java.base/java.nio=ALL-UNNAMED}.
 */
public final class ArrowExchange {
    private static final int ROWS = 100;

    private ArrowExchange() {}

    public static void main(String[] args) {
        try (BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot measured = measure(allocator)) {
            DataSource data = ArrowSource.of(measured, TableOptions.defaults().withInputs("valve"));
            KoopmanModel model = Koopman.parse("identity", "edmd").fit(data);

            try (VectorSchemaRoot predicted = ArrowTables.of(model.simulate(data), allocator)) {
                System.out.printf(Locale.ROOT, "last level, predicted: %.8f%n", lastLevel(predicted));
                System.out.printf(Locale.ROOT, "last level, measured: %.8f%n", lastLevel(measured));
            }
        }
    }

    private static double lastLevel(VectorSchemaRoot table) {
        return ((Float8Vector) table.getVector("level")).get(ROWS - 1);
    }

    /** Stands for the table that a database or another process gives you. */
    private static VectorSchemaRoot measure(BufferAllocator allocator) {
        Float8Vector levels = new Float8Vector("level", allocator);
        Float8Vector valves = new Float8Vector("valve", allocator);
        double level = 1;
        for (int row = 0; row < ROWS; row++) {
            double valve = Math.sin(0.3 * row);
            levels.setSafe(row, level);
            valves.setSafe(row, valve);
            level = 0.9 * level + 0.5 * valve;
        }
        VectorSchemaRoot table = VectorSchemaRoot.of(levels, valves);
        table.setRowCount(ROWS);
        return table;
    }
}
