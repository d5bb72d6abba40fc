package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.analytics.search.strategy.SearchLimits;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.spec.Spec;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Grid and random search over the declared parameters of any observables and regressor, plugins included. Where no
 * parameter is named, it varies all that declare values to try and that the specs leave open. It treats failures,
 * interrupts and near equals as {@link Search#run} does. Immutable.
 *
 * <pre>{@code
 * SearchResult result = ParameterSearch.of("delay | standardize", "edmd(offset=true)")
 *         .varying("delay.count", 2, 4, 8)
 *         .varying("edmd.ridge")
 *         .run(data);
 * }</pre>
 */
public final class ParameterSearch {
    private static final int MAX_CANDIDATES = 10_000;

    private final ParameterGrid grid;
    private final CrossValidation validation;
    private final int candidates;
    private final int seed;
    private final Supplier<Execution> execution;

    private ParameterSearch(
            ParameterGrid grid, CrossValidation validation, int candidates, int seed, Supplier<Execution> execution) {
        this.grid = grid;
        this.validation = validation;
        this.candidates = candidates;
        this.seed = seed;
        this.execution = execution;
    }

    /**
     * Returns the search around two specs, with the lifted roll-out.
     *
     * @throws SpecException if they name an algorithm that is unknown
     */
    public static ParameterSearch of(String observables, String regressor) {
        ParameterGrid grid =
                new ParameterGrid(Spec.parse(observables), Spec.parse(regressor), Map.of(), List.of(Rollout.LIFTED));
        grid.parameters();
        return new ParameterSearch(grid, CrossValidation.create(), Integer.MAX_VALUE, 0, Execution::standard);
    }

    /** Returns this search with the values that a parameter, such as {@code edmd.ridge}, declares. */
    public ParameterSearch varying(String parameter) {
        return varying(parameter, Stream.empty());
    }

    /**
     * Returns this search with numbers for a parameter. It is set wherever its algorithm occurs.
     *
     * @throws SpecException if the specs have no such parameter, or a value is outside its range
     */
    public ParameterSearch varying(String parameter, double... values) {
        return varying(parameter, Arrays.stream(values).mapToObj(Spec.Numeral::new));
    }

    /** Returns this search with values for a parameter, written as in a spec. */
    public ParameterSearch varying(String parameter, String... values) {
        return varying(parameter, Arrays.stream(values).map(Spec::parse));
    }

    /** Returns this search with the roll-outs to try. */
    public ParameterSearch withRollouts(Rollout first, Rollout... more) {
        List<Rollout> rollouts =
                Stream.concat(Stream.of(first), Arrays.stream(more)).distinct().toList();
        return new ParameterSearch(
                new ParameterGrid(grid.observables(), grid.regressor(), grid.axes(), rollouts),
                validation,
                candidates,
                seed,
                execution);
    }

    /** Returns this search with other folds, or another horizon or history. */
    public ParameterSearch withCrossValidation(CrossValidation other) {
        return new ParameterSearch(grid, other, candidates, seed, execution);
    }

    /** Returns this search trying this many distinct combinations drawn at random, or all if there are no more. */
    public ParameterSearch withCandidates(int count) {
        return new ParameterSearch(
                grid, validation, CrossValidation.atLeast(1, count, "the number of candidates"), seed, execution);
    }

    /** Returns this search with another draw of its {@linkplain #withCandidates candidates}. */
    public ParameterSearch withSeed(int other) {
        return new ParameterSearch(grid, validation, candidates, other, execution);
    }

    /** Returns this search with a backend, a bound on threads or a progress listener. */
    public ParameterSearch withExecution(Execution other) {
        return new ParameterSearch(grid, validation, candidates, seed, () -> other);
    }

    /**
     * Tries every combination, unless the candidates are bounded, and fits the winner to all the data.
     *
     * @throws SpecException if that makes more than 10,000 candidates
     */
    public SearchResult run(DataSource data) {
        ParameterGrid whole = grid.orDeclared();
        List<CandidateSpec> specs =
                points(whole.shape(), candidates).map(whole::at).toList();
        Execution chosen = execution.get();
        try (DataPasses passes = DataPasses.of(data)) {
            Folds folds = validation.split(Sample.of(passes.source().orElseThrow(), chosen.progress()));
            try (SearchRun search =
                    new SearchRun(SearchTask.of(folds, validation.scorer(folds)), chosen, SearchLimits.none(), 0)) {
                search.evaluate(specs);
                return search.finish(passes, List.of());
            }
        }
    }

    private ParameterSearch varying(String parameter, Stream<Spec> values) {
        return new ParameterSearch(grid.varying(parameter, values.toList()), validation, candidates, seed, execution);
    }

    private Stream<List<Integer>> points(List<Integer> shape, int count) {
        double all = shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
        if (Math.min(all, count) > MAX_CANDIDATES) {
            throw new SpecException("the search would try " + Wording.number(Math.min(all, count))
                    + " candidates, and the limit is " + MAX_CANDIDATES + ": vary less, or draw fewer at random");
        }
        if (all <= count) {
            Stream<List<Integer>> points = Stream.of(List.of());
            for (int size : shape) {
                points = points.flatMap(head -> IntStream.range(0, size)
                        .mapToObj(index ->
                                Stream.concat(head.stream(), Stream.of(index)).toList()));
            }
            return points;
        }
        Random random = new Random(seed);
        Set<List<Integer>> drawn = new LinkedHashSet<>();
        while (drawn.size() < count) {
            drawn.add(shape.stream().map(random::nextInt).toList());
        }
        return drawn.stream();
    }
}
