package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/**
 * The state, then terms of your own, such as {@code x1^2} or {@code sin(angle)}.
 *
 * <p>A variable is a channel's name where that is an identifier, or x1, x2, … by position. Positions are not offered if
 * a channel has the name of another position. A term may use numbers, {@code pi}, {@code e}, brackets, {@code + - * /},
 * {@code ^} or {@code **}, and abs, sign, sqrt, cbrt, exp, log (natural), log10, sin, cos, tan, asin, acos, atan, atan2,
 * sinh, cosh, tanh, floor, ceil, min and max. {@code -x^2} is −(x²), and powers group to the right.
 */
public final class Custom extends DeclaredRecipe implements Observables {
    /** A field's channels are too many to list in a message. */
    private static final int MAX_OFFERED = 100;

    private static final Pattern POSITION = Pattern.compile("x\\d+");
    private static final Parameter<List<String>> TERMS = Parameter.required(
            "terms",
            ValueType.listOf(ValueType.text()).where("(at least one)", terms -> !terms.isEmpty()),
            "expressions in the channels' names or x1, x2, …, such as [\"x1^2\", \"sin(x2)\"]");
    private static final Declaration DECLARATION = Declaration.of("custom", "the state, and expressions of it", TERMS);

    private Custom(Arguments arguments) {
        super(arguments);
        // The channels are not known yet, but a mistake of syntax need not wait for them.
        arguments.get(TERMS).forEach(term -> ExpressionParser.parse(term, name -> new Expression.Variable(0)));
    }

    /**
     * Returns {@code custom(terms=[…])}. Each term names its feature.
     *
     * @throws SpecException if a term is not an expression
     */
    public static Custom ofTerms(String... terms) {
        return new Custom(DECLARATION.defaults().with(TERMS, List.of(terms)));
    }

    /**
     * Returns the state and one function of it. Join several with {@link Observables#plus}. A model that holds code
     * cannot be saved, and its spec does not parse back.
     *
     * @param function receives the real state; threads share it, so it keeps no scratch
     */
    public static Observables ofFunction(String name, ToDoubleFunction<double[]> function) {
        return new NamedFunction(name, function);
    }

    /** Returns these observables with other terms in place of theirs. */
    public Custom withTerms(String... terms) {
        return new Custom(arguments().with(TERMS, List.of(terms)));
    }

    @Override
    public Lifting fit(DataProfile data) {
        Channels channels = data.channels();
        List<String> terms = arguments().get(TERMS);
        Lifting.requireWithinLimit(this, channels, terms.size());
        Map<String, Expression.Step> variables = variables(channels.state());
        Expression[] expressions = terms.stream()
                .map(term -> ExpressionParser.parse(
                        term,
                        name -> Optional.ofNullable(variables.get(name))
                                .orElseThrow(() -> unknown(name, channels, variables.keySet()))))
                .toArray(Expression[]::new);
        return Lifting.of(
                this,
                channels,
                LearnedLifting.stateAnd(channels, terms),
                0,
                () -> new Terms(channels.stateWidth(), expressions));
    }

    private static IllegalArgumentException unknown(String name, Channels channels, Set<String> valid) {
        return new IllegalArgumentException((channels.inputs().contains(name)
                        ? "\"" + name
                                + "\" is an input, which enters through B alone: list it as state to use it here. "
                        : "unknown variable \"" + name + "\". ")
                + (valid.size() > MAX_OFFERED
                        ? "Valid names: " + Wording.list(valid) + "."
                        : Wording.alternatives(name, valid)));
    }

    private static Map<String, Expression.Step> variables(List<String> names) {
        Map<String, Expression.Step> variables = new LinkedHashMap<>();
        List<String> positions = Channels.numbered("x", names.size());
        boolean ambiguous = false;
        for (int channel = 0; channel < names.size(); channel++) {
            String name = names.get(channel);
            if (ExpressionParser.IDENTIFIER.matcher(name).matches()) {
                variables.putIfAbsent(name, new Expression.Variable(channel));
            }
            ambiguous |= POSITION.matcher(name).matches() && !name.equals(positions.get(channel));
        }
        for (int channel = 0; channel < names.size() && !ambiguous; channel++) {
            variables.putIfAbsent(positions.get(channel), new Expression.Variable(channel));
        }
        variables.putIfAbsent("pi", new Expression.Literal(Math.PI));
        variables.putIfAbsent("e", new Expression.Literal(Math.E));
        return variables;
    }

    private static final class Terms implements Evaluator {
        private final int width;
        private final Expression[] expressions;
        private final double[] scratch;
        private double[][] columns;

        Terms(int width, Expression[] expressions) {
            this.width = width;
            this.expressions = expressions;
            scratch = new double
                    [Arrays.stream(expressions).mapToInt(Expression::size).max().orElseThrow()];
            columns = new double[scratch.length][0];
        }

        @Override
        public void lift(double[] window, double[] lifted) {
            System.arraycopy(window, 0, lifted, 0, width);
            for (int j = 0; j < expressions.length; j++) {
                lifted[width + j] = expressions[j].at(window, scratch);
            }
        }

        @Override
        public Optional<Formula> formula(Formula window) {
            return Optional.of(window.range(0, width)
                    .followedBy(Arrays.stream(expressions)
                            .map(term -> term.formula(window))
                            .toList()));
        }

        @Override
        public void liftTile(Tile tile, double[][] lifted) {
            if (columns[0].length < tile.rows()) {
                columns = new double[scratch.length][tile.rows()];
            }
            for (int channel = 0; channel < width; channel++) {
                tile.copy(channel, 0, lifted[channel]);
            }
            for (int j = 0; j < expressions.length; j++) {
                expressions[j].apply(tile, columns, lifted[width + j]);
            }
        }
    }

    /** Offers {@code custom} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Custom::new);
        }
    }
}
