package dev.koopman.regression;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A rule for how many singular values to keep. With neither a rank nor an energy, it keeps all above rounding.
 *
 * @param parameter the name under which the user gave the rank
 * @param energy the share of the squared singular values to keep
 */
record Truncation(String parameter, Optional<Rank> rank, Optional<Double> energy) {
    static final Parameter<Rank> RANK = Parameter.optional(
                    "rank", Rank.TYPE, "the singular values to keep, or optimal to cut at the noise; all, if left out")
            .withCandidates(List.of(Rank.OPTIMAL, new Rank(2), new Rank(4), new Rank(8), new Rank(16), new Rank(32)));
    static final Parameter<Double> ENERGY = Parameter.optional(
            "energy",
            ValueType.positive().where("and at most 1", share -> share <= 1),
            "in place of a rank, the share of the squared singular values to keep");
    static final Truncation NONE = new Truncation(RANK.name(), Optional.empty(), Optional.empty());

    /** Reads {@link #RANK} and {@link #ENERGY}. */
    static Truncation of(Arguments arguments) {
        return new Truncation(RANK.name(), arguments.find(RANK), arguments.find(ENERGY));
    }

    /** Returns the arguments, unless they give both. */
    static Arguments checked(Arguments arguments) {
        if (arguments.find(RANK).isPresent() && arguments.find(ENERGY).isPresent()) {
            throw new SpecException(arguments.spec() + ": rank and energy both choose what to keep, so give only one");
        }
        return arguments;
    }

    /** Reads another parameter that is a rank. */
    static Truncation of(Arguments arguments, Parameter<Rank> parameter) {
        return new Truncation(parameter.name(), arguments.find(parameter), Optional.empty());
    }

    /** Returns how many singular values stand above rounding. */
    static int numericalRank(Svd svd) {
        return numericalRank(svd.values());
    }

    private static int numericalRank(double[] values) {
        double share = Math.max(64, values.length) * Math.ulp(1.0);
        return (int)
                Arrays.stream(values).filter(value -> value > share * values[0]).count();
    }

    /** Returns the side result that holds these singular values. */
    static Table table(Svd svd) {
        return table(svd.values());
    }

    static Table table(double[] values) {
        return Table.of("singular-values", "value", values);
    }

    boolean isGiven() {
        return rank.isPresent() || energy.isPresent();
    }

    /**
     * Truncates the SVD of a matrix with a row for each feature.
     *
     * @param snapshots the columns of the true data, of which a summary may have fewer
     */
    Svd apply(Svd svd, long snapshots, List<Warning> warnings) {
        return svd.truncate(count(svd.values(), svd.u().rows(), snapshots, warnings));
    }

    /** Returns how many to keep of the falling singular values of a features × snapshots matrix. */
    int count(double[] values, int features, long snapshots, List<Warning> warnings) {
        int available = numericalRank(values);
        if (available == 0) {
            throw new DataException("the lifted data is all zero, so it has no subspace to fit in");
        }
        int wanted = rank.map(
                        given -> given.isOptimal() ? aboveNoise(values, features, snapshots, warnings) : given.count())
                .or(() -> energy.map(share -> holding(share, values)))
                .orElse(available);
        if (rank.map(Rank::count).orElse(0) > available) {
            warnings.add(new Warning(
                    "rank-lowered",
                    parameter + "=" + wanted + " is above the data's rank, and was lowered to " + available));
        }
        return Math.min(available, wanted);
    }

    /** The threshold of Gavish and Donoho (2014) for an unknown level of white noise: ω(β) times the median. */
    private int aboveNoise(double[] given, int features, long snapshots, List<Warning> warnings) {
        int count = (int) Math.min(features, snapshots);
        double[] values = Arrays.copyOf(given, count);
        double beta = count / (double) Math.max(features, snapshots);
        double omega = ((0.56 * beta - 0.95) * beta + 1.82) * beta + 1.43;
        double threshold = omega * (values[(count - 1) / 2] + values[count / 2]) / 2;
        int kept =
                (int) Arrays.stream(values).filter(value -> value > threshold).count();
        if (kept == 0) {
            warnings.add(new Warning(
                    "no-signal",
                    parameter + "=optimal takes most singular values for noise, and none stands above the others, so"
                            + " it kept 1: give a number, or add delays"));
        }
        return Math.max(1, kept);
    }

    /** Counts by what is left out, so that the share 1 keeps even values whose squares vanish in the sum. */
    private static int holding(double share, double[] values) {
        double[] squares = Arrays.stream(values)
                .map(value -> Math.pow(value / values[0], 2))
                .toArray();
        double spare = (1 - share) * Arrays.stream(squares).sum();
        int kept = values.length;
        while (kept > 1 && squares[kept - 1] <= spare) {
            spare -= squares[--kept];
        }
        return kept;
    }
}
