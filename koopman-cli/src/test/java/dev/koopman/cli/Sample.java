package dev.koopman.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A tiny file of one kind, from a damped and slightly nonlinear oscillator, with the flags that read it. */
record Sample(Set<Trait> traits) {
    private static final int ROWS = 48;
    private static final int FIELD = 64;

    enum Trait {
        COMPLEX,
        PAIRS,
        INPUTS,
        WEIGHTS,
        UNEVEN,
        EPISODES,
        WIDE
    }

    static Sample of(Trait... traits) {
        Set<Trait> set = EnumSet.noneOf(Trait.class);
        set.addAll(List.of(traits));
        return new Sample(set);
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** Writes the file, and returns its path followed by its data options. */
    List<Object> write(Path folder) {
        List<String> state = names("x");
        List<String> header = new ArrayList<>(state);
        List<Object> arguments = new ArrayList<>();
        if (has(Trait.PAIRS)) {
            header.addAll(names("y"));
            arguments.addAll(List.of("--state", String.join(",", state), "--next-state", String.join(",", names("y"))));
        } else {
            header.add("t");
        }
        if (has(Trait.INPUTS)) {
            header.add("u");
            arguments.addAll(List.of("--input", "u"));
        }
        if (has(Trait.WEIGHTS)) {
            header.add("w");
            arguments.addAll(List.of("--weight", "w"));
        }
        if (has(Trait.EPISODES)) {
            header.add("episode");
        }
        if (has(Trait.UNEVEN)) {
            arguments.add("--uneven-times");
        }
        String name = traits.stream().map(Trait::name).collect(Collectors.joining("-", "data", ".csv"));
        arguments.add(0, Run.csv(folder.resolve(name), String.join(",", header), ROWS, rows()::get));
        return arguments;
    }

    private List<String> rows() {
        Random random = new Random(1);
        List<String> rows = new ArrayList<>();
        double[] x = {1, 0.2, -0.3, 0.7};
        double time = 0;
        for (int row = 0; row < ROWS; row++) {
            double input = has(Trait.INPUTS) ? 2 * random.nextDouble() - 1 : 0;
            double step = has(Trait.UNEVEN) ? 0.15 + 0.2 * random.nextDouble() : 0.25;
            double[] next = advance(x, input, step);
            List<Object> cells = new ArrayList<>(cells(x));
            cells.addAll(has(Trait.PAIRS) ? cells(next) : List.of(time));
            cells.addAll(has(Trait.INPUTS) ? List.of(input) : List.of());
            cells.addAll(has(Trait.WEIGHTS) ? List.of(row == 7 ? 0 : 1 + row % 3) : List.of());
            cells.addAll(has(Trait.EPISODES) ? List.of(row < 30 ? "a" : row < ROWS - 2 ? "b" : "short") : List.of());
            rows.add(cells.stream().map(Object::toString).collect(Collectors.joining(",")));
            x = next;
            time += step;
        }
        return rows;
    }

    /** Two oscillators, of which the second gives the imaginary parts and a field's second wave. */
    private static double[] advance(double[] start, double input, double step) {
        double[] x = start.clone();
        double h = step / 20;
        for (int k = 0; k < 20; k++) {
            x[1] += h * (input - x[0] - 0.1 * x[1] - 0.05 * x[0] * x[0]);
            x[0] += h * x[1];
            x[3] += h * (0.5 * input - 3 * x[2] - 0.2 * x[3]);
            x[2] += h * x[3];
        }
        return x;
    }

    private List<Object> cells(double[] x) {
        List<Object> cells = new ArrayList<>();
        for (int i = 0; i < names("x").size(); i++) {
            double real = has(Trait.WIDE)
                    ? x[0] * Math.cos(0.1 * i)
                            + x[1] * Math.sin(0.1 * i)
                            + x[2] * Math.cos(0.3 * i)
                            + x[3] * Math.sin(0.3 * i)
                    : x[i];
            double imaginary = x[2 + i % 2];
            cells.add(has(Trait.COMPLEX) ? real + (imaginary < 0 ? "" : "+") + imaginary + "j" : real);
        }
        return cells;
    }

    private List<String> names(String stem) {
        return IntStream.rangeClosed(1, has(Trait.WIDE) ? FIELD : 2)
                .mapToObj(i -> stem + i)
                .toList();
    }
}
