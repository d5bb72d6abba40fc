package dev.koopman.cli;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.io.TableWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The header of the rows that {@code mpc} reads, matched to a model's channels. A column that is absent is −1. */
final class LoopColumns {
    private static final String REFERENCE = "_ref";

    /** A cell of RFC 4180, quoted or plain, with the comma before it. Possessive, so that no line can make it slow. */
    private static final Pattern CELL = Pattern.compile(",(?:\\s*+\"((?:[^\"]++|\"\")*+)\"\\s*+(?=,|$)|([^,]*+))");

    final List<String> names;

    /** For each state channel, the columns of its measurement and of its set point. */
    final int[] state;

    final int[] reference;

    /** For each number of rows ahead, from 0, the column of each measured input. */
    final int[][] forecast;

    /** The model's inputs that the controller moves. */
    final int[] moved;

    private final List<String> inputs;
    private final Set<String> used = new HashSet<>();

    /** @throws DataException if a channel has no column or two, or a set point has no channel */
    LoopColumns(String header, Channels channels, List<String> measured, int horizon) {
        names = cells(header.replaceFirst("^\\x{FEFF}", ""));
        inputs = channels.inputs();
        state = channels.state().stream().mapToInt(this::require).toArray();
        int[] present = measured.stream().mapToInt(this::require).toArray();
        reference = channels.state().stream()
                .mapToInt(name -> claim(name + REFERENCE))
                .toArray();
        forecast = IntStream.rangeClosed(0, horizon)
                .mapToObj(ahead -> ahead == 0
                        ? present
                        : measured.stream()
                                .mapToInt(name -> claim(name + "+" + ahead))
                                .toArray())
                .toArray(int[][]::new);
        moved = IntStream.range(0, inputs.size())
                .filter(i -> !measured.contains(inputs.get(i)))
                .toArray();
        for (String name : unused()) {
            if (name.toLowerCase(Locale.ROOT).endsWith(REFERENCE)) {
                throw new DataException(
                        "standard input line 1: the column \"" + name + "\" is the set point of no channel. "
                                + Wording.alternatives(
                                        name,
                                        channels.state().stream()
                                                .map(channel -> channel + REFERENCE)
                                                .toList()));
            }
        }
    }

    /** Returns a line's cells, without their quotes and the spaces around them. */
    static List<String> cells(String line) {
        return CELL.matcher("," + line)
                .results()
                .map(cell ->
                        (cell.group(1) == null ? cell.group(2) : cell.group(1).replace("\"\"", "\"")).strip())
                .toList();
    }

    List<Warning> warnings() {
        return unused().isEmpty()
                ? List.of()
                : List.of(new Warning(
                        "left-out-columns",
                        "these columns are not read: " + Wording.list(unused())
                                + (unused().stream().anyMatch(inputs::contains)
                                        ? ". To read an input, and not move it, name it in --measured-input"
                                        : "")));
    }

    /** Returns the line that names the moved inputs, as every table is headed. */
    String outputHeader() {
        StringWriter table = new StringWriter();
        TableWriter.create()
                .writeCsv(
                        Trajectory.of(Matrix.zeros(1, moved.length))
                                .withStateNames(Arrays.stream(moved)
                                        .mapToObj(inputs::get)
                                        .toArray(String[]::new)),
                        table);
        String text = table.toString();
        return text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1);
    }

    private List<String> unused() {
        return names.stream().filter(name -> !used.contains(name)).toList();
    }

    private int require(String name) {
        int column = claim(name);
        if (column < 0) {
            throw new DataException("standard input line 1: the header has no column \"" + name
                    + "\". It must name the columns, between commas, and has " + Wording.list(names));
        }
        return column;
    }

    /** Finds a column, unless another channel has taken it. */
    private int claim(String name) {
        if (names.indexOf(name) != names.lastIndexOf(name)) {
            throw new DataException("standard input line 1: two columns are named \"" + name + "\"");
        }
        return used.add(name) ? names.indexOf(name) : -1;
    }
}
