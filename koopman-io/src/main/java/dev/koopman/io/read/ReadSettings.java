package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about reading the tables of open files.
 *
 * @param nextFile whether the last file holds the next states of the first
 * @param dayFirst how to read 01/02/2024, or null to let the dates tell
 */
public record ReadSettings(boolean nextFile, @Nullable Boolean dayFirst, Progress progress) {}
