package org.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;

/** What a program wrote to standard output. The tests of every module in this folder compile this file. */
public record Printed(String text) {
    /** A {@code main} method. */
    public interface Program {
        void run(String[] arguments) throws Exception;
    }

    public static Printed by(Program program) throws Exception {
        PrintStream before = System.out;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, UTF_8));
        try {
            program.run(new String[0]);
        } finally {
            System.setOut(before);
        }
        return new Printed(bytes.toString(UTF_8));
    }

    /** Returns the numbers of every line that reads "label: 1 2.5", in order. There must be one. */
    public double[] numbers(String label) {
        double[] numbers = text.lines()
                .filter(line -> line.startsWith(label + ":"))
                .flatMap(line ->
                        Arrays.stream(line.substring(label.length() + 1).strip().split(" +", -1)))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(numbers).as("\"%s\" in%n%s", label, text).isNotEmpty();
        return numbers;
    }

    public double number(String label) {
        return numbers(label)[0];
    }
}
