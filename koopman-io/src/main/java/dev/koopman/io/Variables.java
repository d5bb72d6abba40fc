package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.TableOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses among a file's arrays. */
final class Variables {
    private Variables() {}

    /** Returns the chosen arrays side by side, with each vector that an option or the model names as a column. */
    static ArrayTable table(List<RawArray> arrays, TableOptions options, FileOptions fileOptions) {
        Set<String> asked = askedColumns(options);
        List<RawArray> vectors = arrays.stream()
                .filter(array -> array.shape().size() == 1 && asked.contains(shortName(array)))
                .toList();
        List<RawArray> chosen = chosen(arrays, vectors, options, fileOptions);
        List<RawArray> extra =
                vectors.stream().filter(vector -> !chosen.contains(vector)).toList();
        List<ArrayTable.Part> parts = new ArrayList<>();
        for (RawArray array : chosen) {
            String prefix = chosen.size() > 1 ? shortName(array) : "x";
            boolean whole = chosen.size() > 1 && array.shape().size() == 1;
            boolean unnamed = chosen.size() + extra.size() == 1;
            parts.add(new ArrayTable.Part(
                    array, fileOptions.transpose(), c -> unnamed ? "" : whole ? prefix : prefix + (c + 1)));
        }
        extra.forEach(vector -> parts.add(new ArrayTable.Part(vector, false, c -> shortName(vector))));
        ArrayTable.Part first = parts.get(0);
        if (!fileOptions.transpose()
                && options.model().isEmpty()
                && first.rows() <= 12
                && first.channels() >= 20 * first.rows()) {
            return new ArrayTable(
                    parts,
                    List.of(new Warning(
                            "wide-array",
                            "it has " + Wording.count(first.rows(), "sample") + " of "
                                    + Wording.count(first.channels(), "channel")
                                    + ". If time runs along its columns, say --transpose")));
        }
        return new ArrayTable(parts, List.of());
    }

    static String describe(RawArray array) {
        String shape = array.shape().stream().map(String::valueOf).collect(Collectors.joining(" × "));
        return (array.name().isEmpty() ? "the array" : array.name()) + " (" + (shape.isEmpty() ? "1" : shape) + ")";
    }

    private static List<RawArray> chosen(
            List<RawArray> arrays, List<RawArray> vectors, TableOptions options, FileOptions fileOptions) {
        if (arrays.isEmpty()) {
            throw new DataException("it holds no array of numbers");
        }
        if (arrays.size() == 1 && arrays.get(0).name().isEmpty()) {
            return arrays;
        }
        if (fileOptions.variable().isPresent()) {
            return Arrays.stream(fileOptions.variable().get().split(",", -1))
                    .map(name -> find(arrays, name.strip()))
                    .toList();
        }
        List<String> state = options.model().isEmpty() || !options.state().isEmpty()
                ? options.state()
                : options.model().get().channels().state();
        if (!state.isEmpty()
                && vectors.stream().map(Variables::shortName).toList().containsAll(state)) {
            return List.of(); // The vectors are all that is needed.
        }
        List<RawArray> candidates = arrays.stream()
                .filter(array ->
                        !vectors.contains(array) && array.shape().stream().anyMatch(length -> length > 1))
                .toList();
        if (candidates.size() != 1) {
            throw new DataException(
                    "it holds " + listed(arrays) + ". Choose one with --variable, or several with commas"
                            + " between; a vector of times or inputs can be named by --time or --input");
        }
        return candidates;
    }

    private static RawArray find(List<RawArray> arrays, String name) {
        String path = name.replaceFirst("^/", "");
        List<RawArray> found = arrays.stream()
                .filter(array -> array.name().equals(path)
                        || array.name().replace('/', '.').equals(path))
                .toList();
        if (found.isEmpty()) {
            found = arrays.stream()
                    .filter(array -> shortName(array).equalsIgnoreCase(path))
                    .toList();
        }
        if (found.size() != 1) {
            throw new DataException("--variable \"" + name + "\" names " + (found.isEmpty() ? "none" : "several")
                    + " of its arrays of numbers: " + listed(arrays));
        }
        return found.get(0);
    }

    private static Set<String> askedColumns(TableOptions options) {
        Set<String> names = new LinkedHashSet<>(options.state());
        names.addAll(options.inputs());
        names.addAll(options.nextState());
        Stream.of(options.time(), options.episode(), options.weight()).forEach(name -> name.ifPresent(names::add));
        options.model().ifPresent(model -> {
            names.addAll(model.channels().state());
            names.addAll(model.channels().inputs());
            model.timeName().ifPresent(names::add);
            model.episodeName().ifPresent(names::add);
        });
        return names;
    }

    private static String listed(List<RawArray> arrays) {
        return Wording.list(arrays.stream().map(Variables::describe).toList());
    }

    /** Returns a name without the groups or structs around it. */
    private static String shortName(RawArray array) {
        return array.name().substring(array.name().lastIndexOf('/') + 1);
    }
}
