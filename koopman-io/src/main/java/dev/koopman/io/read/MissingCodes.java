package dev.koopman.io.read;

import dev.koopman.io.text.NumberText;
import java.util.List;
import java.util.OptionalDouble;

/** The numbers that stand for no value, such as 999. */
public final class MissingCodes {
    private final double[] codes;

    /** Takes the codes as the user gave them. Those that are words are for the reader of text. */
    public MissingCodes(List<String> given) {
        codes = given.stream()
                .map(NumberText::parse)
                .flatMapToDouble(OptionalDouble::stream)
                .toArray();
    }

    boolean isEmpty() {
        return codes.length == 0;
    }

    /** Turns the codes among some first values into NaN. A file of floats holds the float nearest to a code. */
    public void blank(double[] values, int length) {
        for (double code : codes) {
            for (int k = 0; k < length; k++) {
                if (values[k] == code || values[k] == (double) (float) code) {
                    values[k] = Double.NaN;
                }
            }
        }
    }
}
