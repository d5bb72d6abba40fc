package dev.koopman.io.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.io.array.Attributes;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CfTimesTest {
    /** The counts are those of the Python package cftime. */
    @ParameterizedTest
    @CsvSource({
        "standard, 730181",
        "proleptic_gregorian, 730179",
        "julian, 730194",
        "noleap, 729694",
        "all_leap, 731694",
        "360_day, 719700"
    })
    void eachCalendarCountsItsOwnDays(String calendar, double days) {
        assertThat(times("days since 1-1-1 00:00:0.0", calendar)
                        .from(times("hours since 2000-03-01T06:00:00+06:00", calendar), 0))
                .isEqualTo(days);
    }

    @ParameterizedTest
    @CsvSource({"0 31 60 91, 121", "14 45 74 105, 135", "30 59 90 120, 151", "15.5 45.5 75.5 106, 136.5"})
    void monthlyTimesAreEvenAndGoOnAsTheyWereStamped(String days, double next) {
        CfTimes.Counted counted = times("days since 2000-01-01", "")
                .count(
                        Stream.of(days.split(" ", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        "");
        assertThat(counted.times()).containsExactly(0, 1, 2, 3);
        assertThat(counted.toFile().applyAsDouble(4)).isEqualTo(next);
    }

    @Test
    void otherTimesKeepTheirUnitOrTakeTheModels() {
        CfTimes hours = times("hours since 2000-01-01", "");
        assertThat(hours.count(new double[] {0, 720, 1440}, "").unit()).isEqualTo("hours");
        assertThat(hours.count(new double[] {0, 720, 1440}, "days").times()).containsExactly(0, 30, 60);
    }

    private static CfTimes times(String units, String calendar) {
        return CfTimes.of(new Attributes(Map.of("units", units, "calendar", calendar), Map.of(), Set.of()))
                .orElseThrow();
    }
}
