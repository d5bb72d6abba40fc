package dev.koopman.api.spec;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The values that a parameter takes, and how they are read from a spec and written to one.
 *
 * @param <T> the Java type of the values, which must be immutable
 */
public final class ValueType<T> {
    private final String description;
    private final Function<Spec, Optional<T>> reader;
    private final Function<T, Spec> writer;
    private final boolean takesAnyRecipe;

    private ValueType(
            String description, Function<Spec, Optional<T>> reader, Function<T, Spec> writer, boolean takesAnyRecipe) {
        this.description = description;
        this.reader = reader;
        this.writer = writer;
        this.takesAnyRecipe = takesAnyRecipe;
    }

    /**
     * Returns a type of your own.
     *
     * @param description completes "must be …", such as "a whole number or optimal"
     * @param reader gives the value, or nothing where the spec is not one of this type
     * @param writer the reader's inverse
     */
    public static <T> ValueType<T> of(
            String description, Function<Spec, Optional<T>> reader, Function<T, Spec> writer) {
        return new ValueType<>(description, reader, writer, false);
    }

    /** Returns the type of whole numbers from a least one up. */
    public static ValueType<Integer> integerFrom(int least) {
        return integer().where("of at least " + least, value -> value >= least);
    }

    /** Returns the type of whole numbers between two bounds, both included. */
    public static ValueType<Integer> integerBetween(int least, int most) {
        return integer().where("from " + least + " to " + most, value -> value >= least && value <= most);
    }

    /** Returns the type of whole numbers. */
    public static ValueType<Integer> integer() {
        return of(
                "a whole number",
                spec -> number().read(spec)
                        .filter(value -> value == value.intValue())
                        .map(Double::intValue),
                value -> new Spec.Numeral(value));
    }

    /** Returns the type of finite numbers. */
    public static ValueType<Double> number() {
        return of(
                "a number",
                spec -> spec instanceof Spec.Numeral numeral ? Optional.of(numeral.value()) : Optional.empty(),
                Spec.Numeral::new);
    }

    /** Returns the type of numbers above zero. */
    public static ValueType<Double> positive() {
        return number().where("above 0", value -> value > 0);
    }

    /** Returns the type of numbers from zero up. */
    public static ValueType<Double> nonNegative() {
        return number().where("of at least 0", value -> value >= 0);
    }

    /** Returns the type of {@code true} and {@code false}. */
    public static ValueType<Boolean> bool() {
        return words(List.of(true, false), String::valueOf);
    }

    /** Returns the type of an enum's constants, written in lower case with hyphens: {@code THIN_PLATE} as thin-plate. */
    public static <E extends Enum<E>> ValueType<E> choice(Class<E> type) {
        return words(
                List.of(type.getEnumConstants()),
                constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    /** Returns the type of quoted strings. A bare word is taken as one too. */
    public static ValueType<String> text() {
        return of("a quoted string", ValueType::textOf, Spec.Text::new);
    }

    /** Returns the type of lists. */
    public static <T> ValueType<List<T>> listOf(ValueType<T> item) {
        return of(
                "a list, each item " + item.description,
                spec -> {
                    if (!(spec instanceof Spec.Sequence sequence)) {
                        return Optional.empty();
                    }
                    List<T> items = sequence.items().stream()
                            .flatMap(each -> item.read(each).stream())
                            .toList();
                    return items.size() == sequence.items().size() ? Optional.of(items) : Optional.empty();
                },
                items -> new Spec.Sequence(items.stream().map(item::write).toList()));
    }

    /** Returns the type of real matrices, written as a list of rows. */
    public static ValueType<Matrix> matrix() {
        ValueType<List<List<Double>>> table = listOf(listOf(number()));
        return of(
                "a list of equally long rows, such as [[1, 0], [0, 1]]",
                spec -> table.read(spec)
                        .filter(rows -> rows.stream().map(List::size).distinct().count() == 1
                                && !rows.get(0).isEmpty())
                        .map(rows -> Matrix.of(
                                rows.size(),
                                rows.get(0).size(),
                                (i, j) -> rows.get(i).get(j))),
                matrix -> {
                    if (matrix.isComplex()) {
                        throw new SpecException("a matrix in a spec must be real");
                    }
                    return table.write(Arrays.stream(matrix.toArray())
                            .map(row -> Arrays.stream(row).boxed().toList())
                            .toList());
                });
    }

    /** Returns the type of another service's recipes: any that is given as an object, or one that a spec names. */
    public static <R extends Recipe> ValueType<R> recipe(Class<? extends Provider<R>> service) {
        return new ValueType<>(
                "a spec of a " + Registry.nounOf(service),
                spec -> Optional.of(Registry.current().create(service, spec)),
                Recipe::spec,
                true);
    }

    /** Returns the values of this type that meet a condition, which is described as in "a number <i>above 0</i>". */
    public ValueType<T> where(String condition, Predicate<T> holds) {
        return of(description + " " + condition, spec -> read(spec).filter(holds), writer);
    }

    /** Returns the words that complete "must be …". */
    public String description() {
        return description;
    }

    /** Returns the value that a spec stands for, or nothing where it is of another type or out of range. */
    public Optional<T> read(Spec spec) {
        return reader.apply(spec);
    }

    /** Returns the spec of a value. */
    public Spec write(T value) {
        return writer.apply(value);
    }

    boolean takesAnyRecipe() {
        return takesAnyRecipe;
    }

    private static <T> ValueType<T> words(List<T> values, Function<T, String> word) {
        List<String> words = values.stream().map(word).toList();
        int last = words.size() - 1;
        return of(
                last == 0 ? words.get(0) : String.join(", ", words.subList(0, last)) + " or " + words.get(last),
                spec -> textOf(spec)
                        .map(text -> text.toLowerCase(Locale.ROOT))
                        .filter(words::contains)
                        .map(text -> values.get(words.indexOf(text))),
                value -> Spec.named(word.apply(value)));
    }

    private static Optional<String> textOf(Spec spec) {
        if (spec instanceof Spec.Call call && call.arguments().isEmpty()) {
            return Optional.of(call.name());
        }
        return spec instanceof Spec.Text text ? Optional.of(text.value()) : Optional.empty();
    }
}
