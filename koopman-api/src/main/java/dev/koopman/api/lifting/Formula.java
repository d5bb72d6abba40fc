package dev.koopman.api.lifting;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A real vector that stands for a computation, so that a lifting can be written in another language. An exporter
 * implements this interface, and gives a lifting its window as one. The lifting's {@link Evaluator#formula} builds the
 * features from that with these methods, each of which returns a new formula.
 *
 * <pre>{@code
 * Formula state = window.range(0, channels.stateWidth());
 * return Optional.of(state.followedBy(List.of(state.times(2).apply(Operation.SIN))));
 * }</pre>
 */
public interface Formula {
    /** Returns the number of entries. */
    int size();

    /** Returns these numbers, as a formula that can be combined with this one. */
    Formula constant(double... values);

    /** Returns the entries at these places. */
    Formula select(int... places);

    /** Returns these entries, and then those of each of the others. */
    Formula followedBy(List<Formula> others);

    /** Returns M v, where v is this vector. */
    Formula mappedBy(Matrix matrix);

    /** Returns the squared distance of this vector from each row of a matrix. */
    Formula squaredDistances(Matrix points);

    /** Returns an operation on each entry and that of a second operand. An operand of one entry stands for every entry. */
    Formula apply(Operation operation, Formula second);

    /** Returns an operation on each entry and a number. */
    default Formula apply(Operation operation, double second) {
        return apply(operation, constant(second));
    }

    /** Returns an operation of one operand on each entry. */
    default Formula apply(Operation operation) {
        if (operation.operands() > 1) {
            throw new SpecException(operation + " needs a second operand");
        }
        return apply(operation, this);
    }

    /** Returns the entries from one place up to, and without, another. */
    default Formula range(int from, int to) {
        return select(IntStream.range(from, to).toArray());
    }

    /** Returns the sum with a number for each entry, or one for all. */
    default Formula plus(double... terms) {
        return Arrays.stream(terms).allMatch(term -> term == 0) ? this : apply(Operation.ADD, constant(terms));
    }

    /** Returns the product with a number for each entry, or one for all. */
    default Formula times(double... factors) {
        return Arrays.stream(factors).allMatch(factor -> factor == 1)
                ? this
                : apply(Operation.MULTIPLY, constant(factors));
    }

    /** Returns the product with another formula, entry by entry. */
    default Formula times(Formula other) {
        return apply(Operation.MULTIPLY, other);
    }

    /**
     * Returns the features of a real lifting, whose {@linkplain Evaluator window} this vector is.
     *
     * @throws SpecException naming the lifting, if it computes a feature and has no formula
     */
    default Formula liftedBy(Lifting lifting) {
        return Formulas.of(lifting, this);
    }
}
