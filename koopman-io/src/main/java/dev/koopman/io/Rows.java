package dev.koopman.io;

import dev.koopman.io.store.ColumnStore;

/** The former place of {@link ColumnStore#batchSize}. */
interface Rows {
    static int batchSize(int columns) {
        return ColumnStore.batchSize(columns);
    }
}
