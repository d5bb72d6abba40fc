package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.io.text.DateParser;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about reading the tables of open files.
 *
 * @param nextFile whether the last file holds the next states of the first
 * @param dateOrder how to read 01/02/24, or null to let the dates tell
 * @param zone that of local times, or null to take them as they are
 * @param longTable the columns of a table with a row for each channel and time, or null for any other
 */
public record ReadSettings(
        boolean nextFile,
        DateParser.@Nullable Order dateOrder,
        @Nullable ZoneId zone,
        @Nullable LongTable longTable,
        Progress progress) {
    /** The columns that hold each row's channel and its value. */
    public record LongTable(String channel, String value) {}
}
