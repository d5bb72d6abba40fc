package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.koopman.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One command, run in this JVM. */
record Run(int status, String out, String err) {
    static Run of(Object... arguments) {
        return withInput("", arguments);
    }

    static Run withInput(String input, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                Console.of(new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), out, err),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    static Run ok(Object... arguments) {
        Run run = of(arguments);
        assertThat(run.status).as(run.err).isZero();
        return run;
    }

    /** Returns the one line with which a mistake is refused. */
    static String refusal(Object... arguments) {
        Run run = of(arguments);
        assertThat(run.status).as(run.err).isEqualTo(2);
        assertThat(run.out).isEmpty();
        assertThat(run.err).startsWith("error: ").hasLineCount(1);
        return run.err;
    }

    /** Writes a CSV file with a line for each k from 0. */
    static Path csv(Path file, String header, int rows, IntFunction<String> row) {
        try {
            return Files.writeString(
                    file,
                    IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    String header() {
        return out.lines().findFirst().orElseThrow();
    }

    List<String> cells(String name) {
        int place = List.of(header().split(",", -1)).indexOf(name);
        return out.lines().skip(1).map(line -> line.split(",", -1)[place]).toList();
    }

    double[] column(String name) {
        return cells(name).stream().mapToDouble(Double::parseDouble).toArray();
    }

    /** Returns the output's scalars by their paths, such as {@code /eigenvalues/0/1}. It must be one object. */
    Map<String, String> json() {
        Map<String, String> values = new LinkedHashMap<>();
        tokens().stream()
                .filter(token -> token.kind.isScalarValue())
                .forEach(token -> values.put(token.path, token.text));
        return values;
    }

    /** Returns the output's keys as {@link Reference#keys} does. Names that come from the data are no keys. */
    Set<String> keys() {
        return tokens().stream()
                .filter(token -> token.kind == JsonToken.FIELD_NAME)
                .map(Token::shape)
                .filter(shape -> !shape.endsWith("*") && !shape.startsWith("/diagnostics/"))
                .map(shape -> shape.replace("/*", "").replaceFirst("^.*?/([^/]+(/[^/]+)?)$", "$1"))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** A key, a scalar or a bracket of the JSON. */
    record Token(String path, JsonToken kind, String text) {
        /** Returns the path with a star for each place in a list and each channel's name. */
        String shape() {
            return path.replaceAll("/\\d+(?=/|$)|(?<=^/channels)/[^/]+", "/*");
        }
    }

    /** Returns the tokens within the output, which must be one object without a repeated key. */
    List<Token> tokens() {
        List<Token> tokens = new ArrayList<>();
        try (JsonParser parser = new JsonFactory().createParser(out)) {
            parser.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
            assertThat(parser.nextToken()).isEqualTo(JsonToken.START_OBJECT);
            while (!parser.getParsingContext().inRoot()) {
                JsonToken kind = parser.nextToken();
                tokens.add(new Token(parser.getParsingContext().pathAsPointer().toString(), kind, parser.getText()));
            }
            assertThat(parser.nextToken()).isNull();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return tokens;
    }

    double number(String path) {
        return Double.parseDouble(json().get(path));
    }
}
