package dev.koopman.observables;

import com.fathzer.soft.javaluator.AbstractEvaluator;
import com.fathzer.soft.javaluator.BracketPair;
import com.fathzer.soft.javaluator.Function;
import com.fathzer.soft.javaluator.Operator;
import com.fathzer.soft.javaluator.Parameters;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Operation;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns one term into an {@link Expression}. Javaluator orders the operations, and each value that it handles is the
 * index of a step. The tokens are split here, since its own splitting cuts 1e-3 in three and lets an operator stand
 * anywhere.
 */
final class ExpressionParser extends AbstractEvaluator<Integer> {
    static final Pattern IDENTIFIER = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");

    private static final Pattern TOKEN =
            Pattern.compile("(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)|(?<name>" + IDENTIFIER
                    + ")(?<call>(?=\\s*\\())?|\\*\\*|\\S");

    /** Starts a variable's token, so that a channel may share a function's name. */
    private static final String VARIABLE = "$";

    /** Whole powers up to this one are multiplied out, which is several times faster. */
    private static final int MAX_FACTORS = 8;

    private static final Map<String, Operation> INFIX = Map.of(
            "+",
            Operation.ADD,
            "-",
            Operation.SUBTRACT,
            "*",
            Operation.MULTIPLY,
            "/",
            Operation.DIVIDE,
            "^",
            Operation.POW);
    private static final Map<String, Operation> FUNCTIONS = EnumSet.range(Operation.ABS, Operation.MAX).stream()
            .collect(Collectors.toUnmodifiableMap(
                    operation -> operation.name().toLowerCase(Locale.ROOT), operation -> operation));

    private final String term;
    private final Variables variables;
    private final List<Expression.Step> steps = new ArrayList<>();

    /** Gives the step for a name. */
    interface Variables {
        /** Throws {@link IllegalArgumentException} with the reason, if the name is unknown. */
        Expression.Step resolve(String name);
    }

    private ExpressionParser(String term, Variables variables) {
        super(grammar());
        this.term = term;
        this.variables = variables;
    }

    /** Parses a term, or raises {@link SpecException}. */
    static Expression parse(String term, Variables variables) {
        ExpressionParser parser = new ExpressionParser(term, variables);
        try {
            parser.evaluate(term);
        } catch (IllegalArgumentException mistake) {
            throw new SpecException("custom: in the term \"" + term + "\": " + mistake.getMessage(), mistake);
        }
        return new Expression(parser.steps);
    }

    private static Parameters grammar() {
        Parameters grammar = new Parameters();
        grammar.add(new Operator("+", 2, Operator.Associativity.LEFT, 1));
        grammar.add(new Operator("-", 2, Operator.Associativity.LEFT, 1));
        grammar.add(new Operator("*", 2, Operator.Associativity.LEFT, 2));
        grammar.add(new Operator("/", 2, Operator.Associativity.LEFT, 2));
        // Equal in rank and grouping to the right, these read -x^2 as -(x^2), and x^-2 as x^(-2).
        grammar.add(new Operator("-", 1, Operator.Associativity.RIGHT, 3));
        grammar.add(new Operator("^", 2, Operator.Associativity.RIGHT, 3));
        FUNCTIONS.forEach((name, operation) -> grammar.add(new Function(name, operation.operands())));
        grammar.addExpressionBracket(BracketPair.PARENTHESES);
        grammar.addFunctionBracket(BracketPair.PARENTHESES);
        return grammar;
    }

    @Override
    protected Iterator<String> tokenize(String expression) {
        List<String> tokens = new ArrayList<>();
        // One character for each open bracket: f after a function's name, else a space.
        StringBuilder open = new StringBuilder();
        boolean needsValue = true;
        for (Matcher found = TOKEN.matcher(term); found.find(); ) {
            String token = found.group().equals("**") ? "^" : found.group();
            boolean isCall = found.group("call") != null;
            boolean isValue = !isCall && (found.group("number") != null || found.group("name") != null);
            boolean fits = needsValue
                    ? isValue || isCall || List.of("(", "-", "+").contains(token)
                    : INFIX.containsKey(token)
                            || (token.equals(")") && !open.isEmpty())
                            || (token.equals(",") && open.toString().endsWith("f"));
            if (!fits) {
                throw new IllegalArgumentException("found \"" + found.group() + "\" at position " + (found.start() + 1)
                        + ", where " + (needsValue ? "a value" : "one of + - * / ^") + " should be");
            }
            if (isCall && !FUNCTIONS.containsKey(token)) {
                throw new IllegalArgumentException("unknown function \"" + token + "\". "
                        + Wording.alternatives(
                                token, FUNCTIONS.keySet().stream().sorted().toList()));
            }
            if (token.equals("(")) {
                open.append(!tokens.isEmpty() && FUNCTIONS.containsKey(tokens.get(tokens.size() - 1)) ? 'f' : ' ');
            } else if (token.equals(")")) {
                open.setLength(open.length() - 1);
            }
            if (!(needsValue && token.equals("+"))) {
                tokens.add(isValue && found.group("name") != null ? VARIABLE + token : token);
            }
            needsValue = !isValue && !token.equals(")");
        }
        if (needsValue || !open.isEmpty()) {
            throw new IllegalArgumentException(
                    needsValue ? "it ends where a value should be" : "a bracket is not closed");
        }
        return tokens.iterator();
    }

    @Override
    protected Integer toValue(String literal, Object unused) {
        return add(
                literal.startsWith(VARIABLE)
                        ? variables.resolve(literal.substring(VARIABLE.length()))
                        : new Expression.Literal(Double.parseDouble(literal)));
    }

    @Override
    protected Integer evaluate(Operator operator, Iterator<Integer> operands, Object unused) {
        return apply(
                operator.getOperandCount() == 1
                        ? Operation.NEGATE
                        : Objects.requireNonNull(INFIX.get(operator.getSymbol())),
                operands);
    }

    @Override
    protected Integer evaluate(Function function, Iterator<Integer> arguments, Object unused) {
        return apply(Objects.requireNonNull(FUNCTIONS.get(function.getName())), arguments);
    }

    private int apply(Operation operation, Iterator<Integer> operands) {
        int left = operands.next();
        int right = operands.hasNext() ? operands.next() : left;
        if (operation == Operation.POW
                && steps.get(right) instanceof Expression.Literal power
                && power.value() == Math.rint(power.value())
                && power.value() >= 2
                && power.value() <= MAX_FACTORS) {
            int product = left;
            for (int factors = 1; factors < power.value(); factors++) {
                product = add(new Expression.Applied(Operation.MULTIPLY, product, left));
            }
            return product;
        }
        return add(new Expression.Applied(operation, left, right));
    }

    private int add(Expression.Step step) {
        steps.add(step);
        return steps.size() - 1;
    }
}
