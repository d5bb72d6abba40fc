package dev.koopman.io.field;

import java.util.Optional;

/**
 * What the user has said of a field.
 *
 * @param declared whether arrays are a field although their axes have no names
 * @param filePerSnapshot whether the arrays have no axis of time
 * @param cellSize the array with the cells' sizes, {@code coordinates}, or the empty string
 */
public record FieldOptions(boolean declared, boolean filePerSnapshot, String cellSize) {
    public static final FieldOptions DETECT = new FieldOptions(false, false, "");

    /** Returns a flag that was given, and so asks for a field. */
    public Optional<String> anyGiven() {
        return Optional.ofNullable(
                filePerSnapshot ? "--snapshots" : declared ? "--field" : cellSize.isEmpty() ? null : "--cell-size");
    }
}
