package dev.koopman.nn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.nn.Nndmd.Generator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class GeneratorFormTest {
    @Property(seed = "1", tries = 40)
    void aHamiltonianOperatorHasItsEigenvaluesOnTheUnitCircle(@ForAll long seed) {
        assertThat(moduli(Generator.HAMILTONIAN, seed))
                .allSatisfy(modulus -> assertThat(modulus).isCloseTo(1, within(1e-12)));
    }

    @Property(seed = "1", tries = 40)
    void aDissipativeOperatorHasItsEigenvaluesInsideTheUnitCircle(@ForAll long seed) {
        assertThat(moduli(Generator.DISSIPATIVE, seed))
                .allSatisfy(modulus -> assertThat(modulus).isLessThan(1));
    }

    private static List<Double> moduli(Generator generator, long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(7);
        double scale = Math.pow(10, random.nextDouble(-9, 1));
        Matrix free = Matrix.of(size, size, (i, j) -> scale * random.nextGaussian());
        LinearAlgebra algebra = LinearAlgebra.standard();
        return algebra.eigenvalues(algebra.exp(new GeneratorForm(generator).of(free))).stream()
                .map(Complex::abs)
                .toList();
    }
}
