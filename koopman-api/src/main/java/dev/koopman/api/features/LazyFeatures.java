package dev.koopman.api.features;

import dev.koopman.api.lifting.Feature;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.IntFunction;

/** Features that are made when they are asked for, since a field has millions. Immutable. */
public final class LazyFeatures extends AbstractList<Feature> implements RandomAccess {
    private final List<String> names;
    private final IntFunction<Feature> feature;

    /** Takes immutable names, and what makes the feature at an index, under its name. */
    public LazyFeatures(List<String> names, IntFunction<Feature> feature) {
        this.names = names;
        this.feature = feature;
    }

    /** Returns the names of any features, without making lazy ones. */
    public static List<String> namesOf(List<Feature> features) {
        return features instanceof LazyFeatures lazy
                ? lazy.names
                : features.stream().map(Feature::name).toList();
    }

    @Override
    public Feature get(int index) {
        return feature.apply(index);
    }

    @Override
    public int size() {
        return names.size();
    }
}
