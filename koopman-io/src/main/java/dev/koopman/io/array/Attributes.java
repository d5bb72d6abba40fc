package dev.koopman.io.array;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The named facts that NetCDF and HDF5 keep with a variable.
 *
 * @param integers the names of the numbers that are stored in a type of integers
 */
public record Attributes(Map<String, String> texts, Map<String, List<Double>> numbers, Set<String> integers) {
    static final Attributes NONE = new Attributes(Map.of(), Map.of(), Set.of());

    /** Returns a text, or the empty string. */
    public String text(String name) {
        return texts.getOrDefault(name, "");
    }

    /** Returns the numbers of an attribute, or none. */
    public List<Double> values(String name) {
        return numbers.getOrDefault(name, List.of());
    }

    /** Returns the number of an attribute that has just one. */
    double number(String name, double otherwise) {
        return values(name).size() == 1 ? values(name).get(0) : otherwise;
    }
}
