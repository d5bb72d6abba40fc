package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.List;

/**
 * Radial basis functions: the state, then a function of its Euclidean distance r from each centre (Williams, Kevrekidis
 * and Rowley, 2015; Korda and Mezić, 2018). Distances depend on units, so {@link Standardize} unlike channels first.
 * With given centres, and a shape if the kind has one, they learn nothing from the data.
 */
public final class Rbf extends DeclaredRecipe implements Observables {
    /** The default shape times the distance from a typical row to its second-nearest centre. */
    private static final double OVERLAP = 0.25;

    private static final Parameter<Kind> KIND = Parameter.of(
                    "kind", ValueType.choice(Kind.class), Kind.GAUSSIAN, "the function of the distance")
            .withCandidates(List.of(Kind.GAUSSIAN, Kind.THIN_PLATE));
    private static final Parameter<Integer> COUNT = Parameter.of(
                    "count", ValueType.integerFrom(1), 20, "the number of centres, unless they are listed")
            .withCandidates(List.of(10, 30, 100));
    private static final Parameter<Centers> CENTERS = Parameter.of(
            "centers",
            Centers.TYPE,
            new Centers.Placed(Placement.KMEANS),
            "the centres, or how to place them in the data");
    private static final Parameter<Double> SHAPE = Parameter.optional(
            "shape",
            ValueType.positive(),
            "one over the width of the gaussian and inverse kinds; from the centres' spacing in the data, if left out");
    private static final Parameter<Integer> POWER = Parameter.of(
            "power", ValueType.integerBetween(1, RbfLifting.MAX_POWER), 3, "the power of the polyharmonic kind");
    private static final Parameter<Integer> SEED =
            Parameter.of("seed", ValueType.integer(), 0, "seeds the placing of centres");
    private static final Declaration DECLARATION = Declaration.of(
            "rbf",
            "the state, and a function of its distance from each centre",
            KIND,
            COUNT,
            CENTERS,
            SHAPE,
            POWER,
            SEED);

    /** The function of the distance r. Each is finite at a centre. */
    public enum Kind {
        /** exp(−(shape · r)²). */
        GAUSSIAN,
        /** r² log r. */
        THIN_PLATE,
        /** 1 / (1 + (shape · r)²). */
        INVERSE_QUADRATIC,
        /** 1 / √(1 + (shape · r)²). */
        INVERSE_MULTIQUADRIC,
        /** r^power, times log r for an even power. */
        POLYHARMONIC;

        boolean hasShape() {
            return this != THIN_PLATE && this != POLYHARMONIC;
        }
    }

    /** How centres are placed in the data. */
    public enum Placement {
        /** At distinct rows, drawn at random. */
        SAMPLE,
        /** At random in the box that holds the data. */
        UNIFORM,
        /** At the means of clusters of a sample of rows. */
        KMEANS
    }

    private Rbf(Arguments arguments) {
        super(arguments);
        Kind kind = arguments.get(KIND);
        if (isGiven(SHAPE) && !kind.hasShape()) {
            throw new SpecException("rbf: the kind " + KIND.type().write(kind) + " has no shape; leave out shape=");
        }
        if (isGiven(POWER) && kind != Kind.POLYHARMONIC) {
            throw new SpecException(
                    "rbf: power= needs kind=polyharmonic, not " + KIND.type().write(kind));
        }
        if (isGiven(COUNT)
                && arguments.get(CENTERS) instanceof Centers.Given given
                && given.points().rows() != arguments.get(COUNT)) {
            throw new SpecException(
                    "rbf: centers lists " + Wording.count(given.points().rows(), "point") + ", but count is "
                            + arguments.get(COUNT) + "; leave out count=");
        }
    }

    /** Returns {@code rbf}: 20 Gaussians, centred on the means of clusters of the data. */
    public static Rbf create() {
        return new Rbf(DECLARATION.defaults());
    }

    /** Returns {@code rbf(kind=…)}, with 20 centres. */
    public static Rbf ofKind(Kind kind) {
        return create().withKind(kind);
    }

    /** Returns {@code rbf(count=…)}, which is Gaussian. */
    public static Rbf ofCount(int count) {
        return create().withCount(count);
    }

    /** Returns these observables with another function of the distance. */
    public Rbf withKind(Kind kind) {
        return new Rbf(arguments().with(KIND, kind));
    }

    /** Returns these observables with this many centres. */
    public Rbf withCount(int count) {
        return new Rbf(arguments().with(COUNT, count));
    }

    /** Returns these observables with centres placed in the data. */
    public Rbf withCenters(Placement placement) {
        return new Rbf(arguments().with(CENTERS, new Centers.Placed(placement)));
    }

    /** Returns these observables with given centres: a row for each, and a column for each channel of the state. */
    public Rbf withCenters(Matrix points) {
        return new Rbf(arguments().with(CENTERS, new Centers.Given(points)));
    }

    /** Returns these observables with a shape, per unit of the state. A larger one makes each function narrower. */
    public Rbf withShape(double shape) {
        return new Rbf(arguments().with(SHAPE, shape));
    }

    /** Returns these observables, which must be polyharmonic already, with another power than 3. */
    public Rbf withPower(int power) {
        return new Rbf(arguments().with(POWER, power));
    }

    /** Returns these observables with other random centres. */
    public Rbf withSeed(int seed) {
        return new Rbf(arguments().with(SEED, seed));
    }

    @Override
    public Lifting fit(DataProfile data) {
        Kind kind = arguments().get(KIND);
        Centers chosen = arguments().get(CENTERS);
        Matrix centers = chosen instanceof Centers.Placed placed
                ? place(placed, data)
                : checked(((Centers.Given) chosen).points(), data.channels());
        double shape = kind.hasShape() ? arguments().find(SHAPE).orElseGet(() -> shapeFor(centers, data)) : 1;
        return RbfLifting.of(data.channels(), kind, centers, shape, arguments().get(POWER));
    }

    private Matrix checked(Matrix centers, Channels channels) {
        if (centers.columns() != channels.stateWidth()) {
            throw new DataException("rbf: each centre has " + Wording.count(centers.columns(), "coordinate")
                    + ", but the state has " + Wording.count(channels.stateWidth(), "channel") + ": "
                    + Wording.list(channels.state()));
        }
        Lifting.requireWithinLimit(this, channels, centers.rows());
        return centers;
    }

    private Matrix place(Centers.Placed placed, DataProfile data) {
        int count = arguments().get(COUNT);
        Lifting.requireWithinLimit(this, data.channels(), count);
        Points.requireRoom(this, data.channels(), count);
        Matrix centers = placed.place(data.statistics(), count, arguments().get(SEED));
        if (centers.rows() < count && isGiven(COUNT)) {
            throw new DataException(
                    this + " needs " + Wording.count(count, "distinct row") + ", and the sample of the data has "
                            + centers.rows() + ": lower the count, or use centers=uniform");
        }
        return centers;
    }

    /** A width that follows the spacing keeps neighbours overlapping alike for any count and in any dimension. */
    private double shapeFor(Matrix centers, DataProfile data) {
        return OVERLAP / Math.sqrt(Spread.squared(this, data.statistics(), centers));
    }

    private boolean isGiven(Parameter<?> parameter) {
        return arguments().spec().arguments().containsKey(parameter.name());
    }

    /** Offers {@code rbf} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Rbf::new);
        }
    }
}
