package dev.koopman.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;

/** Finds the values of the constants that the main sources name, in whichever class or module they are declared. */
public final class Constants {
    /** The main sources of every module, without Javadoc, and with one space for any white space. */
    public static final List<String> SOURCES = Project.modules().stream()
            .filter(module -> module.startsWith("koopman-"))
            .flatMap(module -> Project.sources(module, "src/main/java"))
            .map(source -> source.replaceAll("(?s)/\\*\\*.*?\\*/", "").replaceAll("\\s+", " "))
            .toList();

    /** Matches a literal, and a constant with or without its class. */
    public static final String EXPRESSION = "\"[^\"]+\"|\\d+|(?:\\w+\\.)*[A-Z][A-Z_\\d]+";

    private Constants() {}

    /** Returns the text or the whole number that an {@link #EXPRESSION} in a source stands for. */
    public static String valueOf(String expression, String source) {
        if (expression.matches("\"[^\"]+\"|\\d+")) {
            return expression.replace("\"", "");
        }
        List<String> path = List.of(expression.split("\\.", -1));
        Pattern declaration =
                Pattern.compile("(?:String|int) " + Pattern.quote(path.get(path.size() - 1)) + " = ([^;]+);");
        Pattern owner = Pattern.compile(
                "(?:class|interface|record|enum) " + (path.size() > 1 ? path.get(path.size() - 2) : "\\w+") + "\\b");
        boolean isOwn = path.size() == 1 && declaration.matcher(source).find();
        List<String> values = (isOwn ? List.of(source) : SOURCES)
                .stream()
                        .filter(candidate -> owner.matcher(candidate).find())
                        .flatMap(candidate -> declaration
                                .matcher(candidate)
                                .results()
                                .map(found -> valueOf(found.group(1), candidate)))
                        .distinct()
                        .toList();
        assertThat(values).as("a literal or a constant: %s", expression).hasSize(1);
        return values.get(0);
    }
}
