package dev.koopman.io.export;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Operation;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a {@link Formula} as a C function {@code name(in, out, w)}. Each operation becomes one loop, which reads its
 * numbers from constant tables and writes to a new part of the work array {@code w}.
 */
final class CFunction {
    /** A matrix with fewer than this share of entries other than zero is kept by those entries alone. */
    private static final double SPARSE = 0.5;

    private final String name;

    /** The name of each table, by its type and contents. A stage that is applied at many delays has its tables once. */
    private final Map<String, String> tables = new HashMap<>();

    private final StringBuilder declarations = new StringBuilder();
    private final StringBuilder body = new StringBuilder();
    private int work;

    CFunction(String name, int arguments, UnaryOperator<Formula> formula) {
        this.name = name;
        Value result = (Value) formula.apply(new Slice("in", 0, arguments));
        loop(result.size(), "out[i] = " + result.at("i") + ";");
    }

    /** Returns the length of the work array that it needs. */
    int work() {
        return work;
    }

    /** Returns its tables and its definition. */
    String source() {
        return declarations + "static void " + name
                + "(const double *in, double *out, double *w)\n{\n    (void) in;\n    (void) w;\n" + body + "}\n";
    }

    private void loop(int count, String statement) {
        if (count > 0) {
            body.append("    for (long i = 0; i < " + count + "; i++) " + statement + "\n");
        }
    }

    private Slice reserve(int size) {
        work += size;
        return new Slice("w", work - size, size);
    }

    private Slice compute(int size, String entry) {
        Slice result = reserve(size);
        loop(size, result.at("i") + " = " + entry + ";");
        return result;
    }

    /** Computes each entry as the sum of a term over the j between two bounds. */
    private Slice sum(int size, String from, String to, String term) {
        Slice result = reserve(size);
        loop(
                size,
                "{\n        double sum = 0;\n        for (long j = " + from + "; j < " + to + "; j++) sum += " + term
                        + ";\n        " + result.at("i") + " = sum;\n    }");
        return result;
    }

    private String table(double[] values) {
        return table("double", Arrays.stream(values).mapToObj(CText::number));
    }

    private String table(int[] values) {
        return table("long", Arrays.stream(values).mapToObj(Integer::toString));
    }

    private String table(String type, Stream<String> items) {
        String contents = CText.list(items);
        String fresh = name + "_" + tables.size();
        return tables.computeIfAbsent(type + contents, unused -> {
            declarations.append("static const " + type + " " + fresh + "[] = " + contents + ";\n\n");
            return fresh;
        });
    }

    private static String expression(Operation operation, String a, String b) {
        return switch (operation) {
            case ADD -> a + " + " + b;
            case SUBTRACT -> a + " - " + b;
            case MULTIPLY -> a + " * " + b;
            case DIVIDE -> a + " / " + b;
            case NEGATE -> "-" + a;
            case ABS -> "fabs(" + a + ")";
            case SIGN -> a + " > 0 ? 1 : " + a + " < 0 ? -1 : " + a;
            // fmin and fmax would hide a NaN.
            case MIN, MAX ->
                a + (operation == Operation.MIN ? " < " : " > ") + b + " || isnan(" + a + ") ? " + a + " : " + b;
            case POW,
                    ATAN2,
                    SQRT,
                    CBRT,
                    EXP,
                    LOG,
                    LOG10,
                    SIN,
                    COS,
                    TAN,
                    ASIN,
                    ACOS,
                    ATAN,
                    SINH,
                    COSH,
                    TANH,
                    FLOOR,
                    CEIL ->
                operation.name().toLowerCase(Locale.ROOT) + "(" + a + (operation.operands() > 1 ? ", " + b : "") + ")";
        };
    }

    /** A vector of this function. */
    private abstract class Value implements Formula {
        /** Returns the C expression of the entry at an index, which is itself an expression. */
        abstract String at(String index);

        @Override
        public Formula constant(double... values) {
            return new Numbers(values.clone());
        }

        @Override
        public Formula followedBy(List<Formula> others) {
            List<Value> parts = Stream.concat(Stream.of(this), others.stream().map(Value.class::cast))
                    .filter(part -> part.size() > 0)
                    .toList();
            if (parts.size() == 1) {
                return parts.get(0);
            }
            int start = work;
            parts.forEach(part -> compute(part.size(), part.at("i")));
            return new Slice("w", start, work - start);
        }

        @Override
        public Formula mappedBy(Matrix matrix) {
            double[] entries = byRows(matrix);
            int[] filled = IntStream.range(0, entries.length)
                    .filter(k -> entries[k] != 0)
                    .toArray();
            if (filled.length == 0) {
                return constant(new double[matrix.rows()]);
            }
            if (filled.length >= SPARSE * entries.length) {
                return sum(
                        matrix.rows(),
                        "0",
                        Integer.toString(size()),
                        table(entries) + "[i * " + size() + " + j] * " + at("j"));
            }
            int[] starts = new int[matrix.rows() + 1];
            Arrays.stream(filled).forEach(k -> starts[k / size() + 1]++);
            Arrays.parallelPrefix(starts, Integer::sum);
            String rows = table(starts);
            String columns = table(Arrays.stream(filled).map(k -> k % size()).toArray());
            String values =
                    table(Arrays.stream(filled).mapToDouble(k -> entries[k]).toArray());
            return sum(matrix.rows(), rows + "[i]", rows + "[i + 1]", values + "[j] * " + at(columns + "[j]"));
        }

        @Override
        public Formula squaredDistances(Matrix points) {
            String gap = "(" + at("j") + " - " + table(byRows(points)) + "[i * " + size() + " + j])";
            return sum(points.rows(), "0", Integer.toString(size()), gap + " * " + gap);
        }

        @Override
        public Formula apply(Operation operation, Formula second) {
            Value other = operation.operands() > 1 ? (Value) second : this;
            if (size() != other.size() && size() != 1 && other.size() != 1) {
                throw new SpecException("a formula combines " + size() + " values with " + other.size());
            }
            int count = size() == 1 ? other.size() : size();
            return count == 0 ? constant() : compute(count, expression(operation, repeated(), other.repeated()));
        }

        private String repeated() {
            return at(size() == 1 ? "0" : "i");
        }

        private double[] byRows(Matrix matrix) {
            if (matrix.columns() != size() || matrix.isComplex()) {
                throw new SpecException("a formula of " + Wording.count(size(), "value")
                        + " needs a real matrix of as many columns, not one of " + matrix.shape());
            }
            return matrix.transpose().toColumnMajor();
        }
    }

    /** Consecutive entries of an array. */
    private final class Slice extends Value {
        private final String array;
        private final int start;
        private final int size;

        Slice(String array, int start, int size) {
            this.array = array;
            this.start = start;
            this.size = size;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        String at(String index) {
            return array + "[" + (start == 0 ? "" : start + " + ") + index + "]";
        }

        @Override
        public Formula select(int... places) {
            if (Arrays.stream(places).anyMatch(place -> place < 0 || place >= size)) {
                throw new SpecException("a formula selects a place outside its " + Wording.count(size, "value"));
            }
            boolean consecutive = IntStream.range(1, places.length).allMatch(k -> places[k] == places[0] + k);
            return consecutive
                    ? new Slice(array, start + (places.length > 0 ? places[0] : 0), places.length)
                    : compute(places.length, at(table(places) + "[i]"));
        }
    }

    /** Numbers, which get their table only once they are read, since C warns of an unused one. */
    private final class Numbers extends Value {
        private final double[] values;

        Numbers(double[] values) {
            this.values = values;
        }

        @Override
        public int size() {
            return values.length;
        }

        @Override
        String at(String index) {
            return Arrays.stream(values).distinct().count() == 1
                    ? CText.number(values[0])
                    : table(values) + "[" + index + "]";
        }

        @Override
        public Formula select(int... places) {
            return new Numbers(
                    Arrays.stream(places).mapToDouble(place -> values[place]).toArray());
        }
    }
}
