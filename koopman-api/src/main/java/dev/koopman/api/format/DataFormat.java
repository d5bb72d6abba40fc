package dev.koopman.api.format;

import dev.koopman.api.spec.Recipe;
import java.util.List;

/** A kind of data file. */
public interface DataFormat extends Recipe {
    /** Returns the file name endings of this format, in lower case and without the dot. */
    List<String> extensions();
}
