package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CustomTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            x1;                          3
            -x1^2;                       -9
            (-x1)^2;                     9
            x2^x1^2;                     512
            x1*x2^-2;                    0.75
            x2^-x2^2*4;                  0.25
            x1**3 - -x2;                 29
            x1^9 + x1^0 + x1^1;          19687
            x1-x2-1;                     0
            12/x1/x2;                    2
            +x1*-x2;                     -6
            1e-3*x1 + 2.5E+1 + .5;       25.503
            sin(pi/x2) + cos (0);        2
            log(e^x1) + exp(0);          4
            max(x1, min(-x2, 7)) * 2;    6
            atan2(x1, -x1);              2.356194490192345
            sqrt(abs(x2 - 18));          4
            sign(-x1) * cbrt(8);         -2
            floor(x1/2) + 10*ceil(x1/2); 21
            log10(50*x2);                2
            tan(atan(x1));               3
            asin(1) + acos(-1)/x2;       3.141592653589793
            sinh(x2)/cosh(x2)/tanh(x2);  1
            """)
    void termsAreReadAsMathematics(String term, double expected) {
        assertThat(lifting(Custom.ofTerms(term), "a", "b").lift(3, 2))
                .containsExactly(new double[] {3, 2, expected}, within(1e-12));
    }

    @Test
    void tilesRowsAndTheRestoredLiftingAgree() {
        Lifting lifting = Liftings.withoutData(
                "custom(terms=[\"x2\", \"7\", \"-x1^3/(2+x2)\", \"sin(x1)-cos(x2)*exp(x1)\", \"log(2+tanh(x2))\"])", 2);

        Liftings.assertOneResult(lifting);
        Liftings.assertRowsAllocateNothing(lifting);
    }

    @Test
    void channelsAreFoundByNameAndByPosition() {
        Lifting lifting = lifting(Custom.ofTerms("θ*x2", "max(max, e)"), "θ", "speed (m/s)", "max", "e");

        assertThat(lifting.lift(2, 3, 5, 7)).endsWith(6, 7);
        assertThat(lifting.output().state()).endsWith("θ*x2", "max(max, e)");
    }

    @Test
    void positionsAreNotOfferedWhereAChannelHasTheNameOfAnother() {
        assertThat(lifting(Custom.ofTerms("x2"), "x2", "x3").lift(5, 7)).endsWith(5);
        assertThatThrownBy(() -> lifting(Custom.ofTerms("x1"), "x2", "x3"))
                .hasMessageContaining("unknown variable \"x1\"");
    }

    @Test
    void anUnknownVariableListsTheValidOnes() {
        assertThatThrownBy(() -> lifting(Custom.ofTerms("levl^2"), "level", "flow"))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("\"levl^2\"", "Did you mean level?", "level, flow, x1, x2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            '';             ends where a value
            x1 +;           ends where a value
            2x1;            "x1" at position 2
            (x1)(x2)*;      "(" at position 5
            * x1;           "*" at position 1
            x1*()x2;        ")" at position 5
            x1);            ")" at position 3
            (x1;            not closed
            1,5*x1;         "," at position 2
            max((x1, x2));  "," at position 8
            1.2.3;          ".3" at position 4
            x1 % 2;         "%" at position 4
            sine(x1);       unknown function "sine"
            sin(x1, x2);    argument count for sin
            Math.abs(x1);   "." at position 5
            """)
    void aMistakeOfSyntaxIsRefusedAtOnce(String term, String message) {
        assertThatThrownBy(() -> Custom.ofTerms(term))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining(message);
    }

    @Test
    void lambdasJoinWithTheStateOnce() {
        Observables both = Custom.ofFunction("energy", x -> x[0] * x[0] + x[1] * x[1])
                .plus(Custom.ofFunction("width", x -> x.length));
        Lifting lifting = DataProfile.of(Channels.of(2, 1)).fit(both);

        assertThat(lifting.output().state()).containsExactly("x1", "x2", "energy", "width");
        assertThat(lifting.lift(3, 4, 99)).containsExactly(3, 4, 25, 2);
    }

    @Test
    void savingALambdaPointsToExpressionsAndPlugins() {
        assertThatThrownBy(lifting(Custom.ofFunction("energy", x -> x[0]), "a")::save)
                .isInstanceOf(ModelFileException.class)
                .hasMessageContainingAll("\"energy\"", "custom(terms=", "plugin");
    }

    private static Lifting lifting(Observables observables, String... channels) {
        return DataProfile.of(new Channels(List.of(channels), List.of(), false)).fit(observables);
    }
}
