package dev.koopman.api.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.matrix.Matrix;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SpecTest {
    private static final Parameter<Integer> COUNT = Parameter.required("count", ValueType.integerFrom(1), "how many");
    private static final Parameter<Double> SHAPE = Parameter.of("shape", ValueType.positive(), 1.0, "how wide");
    private static final Parameter<Matrix> CENTERS = Parameter.optional("centers", ValueType.matrix(), "where");
    private static final Declaration BUMPS = Declaration.of("bumps", "some bumps", COUNT, SHAPE, CENTERS);

    @Property(seed = "1", tries = 300)
    void everySpecParsesBackFromItsText(@ForAll("specs") Spec spec) {
        assertThat(Spec.parse(spec.toString())).isEqualTo(spec);
    }

    @Provide
    Arbitrary<Spec> specs() {
        Arbitrary<String> names = Arbitraries.of("a", "thin-plate", "e5", "B_2");
        Arbitrary<Spec> leaves = Arbitraries.oneOf(
                names.map(Spec::named),
                Arbitraries.longs()
                        .map(Double::longBitsToDouble)
                        .filter(Double::isFinite)
                        .map(Spec.Numeral::new),
                Arbitraries.integers().map(value -> new Spec.Numeral(value)),
                Arbitraries.strings().withChars("ab \\\"'|+(),é").ofMaxLength(6).map(Spec.Text::new));
        return Arbitraries.recursive(
                () -> leaves,
                inner -> Arbitraries.oneOf(
                        inner,
                        inner.list().ofMaxSize(3).map(Spec.Sequence::new),
                        inner.list().ofMinSize(2).ofMaxSize(3).map(Spec.Sum::new),
                        inner.list().ofMinSize(2).ofMaxSize(3).map(Spec.Chain::new),
                        Combinators.combine(
                                        names, Arbitraries.maps(names, inner).ofMaxSize(2))
                                .as(Spec.Call::new)),
                3);
    }

    @Test
    void plusBindsTighterThanTheBar() {
        Spec sum = new Spec.Sum(List.of(Spec.named("b"), Spec.named("c")));
        assertThat(Spec.parse("a|b+c")).isEqualTo(new Spec.Chain(List.of(Spec.named("a"), sum)));
    }

    @Test
    void aFractionIsANumber() {
        assertThat(Spec.parse("-8/3")).isEqualTo(new Spec.Numeral(-8.0 / 3));
    }

    @Test
    void aMistakeIsPlacedAndExplained() {
        assertThatThrownBy(() -> Spec.parse("delay(3)")).hasMessageContainingAll("character 7", "key=value");
        assertThatThrownBy(() -> Spec.parse("delay(count=3")).hasMessageContainingAll("the end", "a comma or )");
        assertThatThrownBy(() -> Spec.parse("a(k=1,k=2)")).hasMessageContaining("k is given twice");
        assertThatThrownBy(() -> Spec.parse("a(k=1/0)")).hasMessageContaining("not finite");
        assertThatThrownBy(() -> Spec.parse("(".repeat(100_000))).hasMessageContaining("limit of 32");
    }

    @Test
    void argumentsAreReadAsTheirDeclaredTypes() {
        Arguments arguments = bind("bumps(centers=[[1,2],[3,4]], count=2.0)");
        assertThat(arguments.get(COUNT)).isEqualTo(2);
        assertThat(arguments.get(SHAPE)).isEqualTo(1.0);
        assertThat(arguments.get(CENTERS)).isEqualTo(Matrix.of(new double[][] {{1, 2}, {3, 4}}));
        assertThat(arguments).hasToString("bumps(count=2, centers=[[1, 2], [3, 4]])");
    }

    @Test
    void wrongArgumentsNameTheParameterAndWhatItTakes() {
        assertThatThrownBy(() -> bind("bumps(cuont=2)")).hasMessageContainingAll("cuont", "Did you mean count?");
        assertThatThrownBy(() -> bind("bumps")).hasMessageContaining("bumps needs count=");
        assertThatThrownBy(() -> bind("bumps(count=2.5)"))
                .hasMessageContaining("a whole number of at least 1, not 2.5");
        assertThatThrownBy(() -> bind("bumps(count=1e12)")).hasMessageContaining("a whole number");
        assertThatThrownBy(() -> bind("bumps(count=1, centers=[[1],[2,3]])")).hasMessageContaining("equally long");
        assertThatThrownBy(() -> BUMPS.defaults().with(SHAPE, 0.0)).hasMessageContaining("above 0");
    }

    private static Arguments bind(String spec) {
        return BUMPS.bind((Spec.Call) Spec.parse(spec));
    }
}
