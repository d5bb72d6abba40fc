package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.io.FileOptions.DateOrder;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The kinds of table that loggers and instruments write. Each holds the same two signals, which must come out. */
class LoggerFilesTest extends FileTest {
    private static final int ROWS = 60;

    private static double a(int row) {
        return Math.rint(1e3 * Math.cos(row)) / 100;
    }

    private static double b(int row) {
        return Math.rint(1e3 * Math.sin(0.7 * row)) / 100;
    }

    /** Fills in $a and $b, the row's number $k, and the time $t at a step of 0.25. */
    private static String rows(IntFunction<String> pattern) {
        return IntStream.range(0, ROWS)
                .mapToObj(row -> pattern.apply(row)
                                .replace("$a", Double.toString(a(row)))
                                .replace("$b", Double.toString(b(row)))
                                .replace("$k", Integer.toString(row + 1))
                                .replace("$t", Double.toString(row / 4.0))
                        + "¶")
                .collect(Collectors.joining());
    }

    private static String rows(String pattern) {
        return rows(row -> pattern);
    }

    private static String dated(String pattern, Temporal start, int minutes) {
        return rows(row -> DateTimeFormatter.ofPattern(pattern, Locale.US)
                        .format(start.plus((long) minutes * row, ChronoUnit.MINUTES))
                + ",$a,$b");
    }

    private static void assertSignals(Trajectories data, String names, double step) {
        assertThat(String.join("|", data.schema().channels().state())).isEqualTo(names);
        assertThat(data.schema().timeStep()).isEqualTo(step);
        assertThat(data.episodes()).hasSize(1);
        assertThat(data.episodes().get(0).states().toArray())
                .isEqualTo(IntStream.range(0, ROWS)
                        .mapToObj(row -> new double[] {a(row), b(row)})
                        .toArray(double[][]::new));
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '`',
            value = {
                "`` => $t $a $b => x2|x3 => 0.25",
                "n,a,clock,b => $k,$a,$t,$b => a|b => 0.25",
                "sample,a,b => $k,$a,$b => a|b => 1",
                "t,a,record,b => $t,$a,$k,$b => a|b => 0.25",
                "x-axis,1,2¶second,Volt,Volt => $t,$a,$b => 1|2 => 0.25",
                "x-axis,1,2¶¶second,Volt,Volt => $t,$a,$b => 1|2 => 0.25",
                "X,CH1,CH2,Start,Increment,¶Sequence,Volt,Volt,-4e-5,1e-6 => $k,$a,$b, => CH1|CH2 => 1",
                "run,a,b¶s,bar,bar¶,Avg,Avg => $t,$a,$b => a|b => 0.25",
                "run,a,b¶ticks,furlong,furlong => $t,$a,$b => a|b => 0.25",
                "Latitude,Longitude,Height¶40.5,-100.5,2000¶run,a,b => $t,$a,$b => a|b => 0.25",
                "# Columns: t a b => $t $a $b => a|b => 0.25",
                "# made today, columns: t,a,b => $t,$a,$b => a|b => 0.25",
                "#! FIELDS time a b => $t $a $b => a|b => 0.25",
                "# t a b¶# s m m¶# ------ => $t $a $b => a|b => 0.25",
                "# Time (a b) => $t ($a $b) => a|b => 0.25",
                "(\"Time Step\" \"a\" \"b c\" \"flow-time\") => $k $a $b $t => a|b c => 0.25",
                "[time],[a],[b] => $t,$a,$b => a|b => 0.25",
                "t,v => $t,\"[$a, $b]\" => v_1|v_2 => 0.25",
                "t;a;b => $t s;$a °C;$b% => a|b => 0.25",
                "`` => $t $aC, $bV => x2|x3 => 0.25",
                "a,b,fs, => $a,$b,, => a|b => 1",
                "# made by hand¶@ title \"E\"¶@ xaxis label \"Time (ps)\"¶@ s0 legend \"a 1\"¶@ s1 legend \"b\" => $t $a $b => a 1|b => 0.25",
                "LabVIEW Measurement¶X_Columns\tNo¶***End_of_Header***¶X0\t1\t1¶Delta_X\t0,25\t0,25¶***End_of_Header***¶X_Value\ta\tb\tComment => `\t$a\t$b` => a|b => 0.25",
                "LabVIEW Measurement,¶Separator,Comma¶X_Columns,Multi¶X_Value,a,X_Value,b,Comment => $t,$a,$t,$b,ok => a|b => 0.25",
            })
    void theSignalsAreFoundUnderAnyHeader(String header, String row, String names, double step) {
        assertSignals(read(header + "¶" + rows(row)), names, step);
    }

    @Test
    void aColumnThatRisesEvenlyIsStateIfItIsNamedOrAloneOrTheRowsArePairs() {
        String text = "n,a¶" + rows("$k,$a");
        assertThat(read(text, DEFAULTS.withState("n", "a")).schema().channels().state())
                .containsExactly("n", "a");
        assertThat(read(text, DEFAULTS.withInputs("a")).schema().channels().state())
                .containsExactly("n");
        assertThat(read(DEFAULTS, FILES.withNext(file("next.csv", text)), file("run.csv", text))
                        .schema()
                        .channels()
                        .state())
                .containsExactly("n", "a");
        assertThat(read(text, DEFAULTS.forModel(Schema.of(new Channels(List.of("n", "a"), List.of(), false))))
                        .episodes()
                        .get(0)
                        .state(1))
                .containsExactly(2, a(1));
        assertThat(codes(read(text))).containsExactly("time-column");
        assertThat(codes(read(text, DEFAULTS.withTime("none")))).containsExactly("left-out-columns");
    }

    @Test
    void aSlowCurveAndADurationAreState() {
        assertThat(read("x,beat (s)¶" + rows(row -> Math.pow(1.0001, row) + ",$a"))
                        .schema()
                        .channels()
                        .state())
                .hasSize(2);
    }

    @Test
    void aCounterMayRestartWithEachEpisode() {
        assertThat(read("episode,k,a¶" + rows(row -> row % 2 + "," + row / 2 + ",$a"))
                        .schema()
                        .channels()
                        .state())
                .containsExactly("a");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '`',
            value = {
                "Year,Month,Day,Hour,Minute; uuuu,M,d,H,m; 2023-12-31T20:00; 30",
                "#YY,MM,DD,hh,mm,ss; uu,MM,dd,HH,mm,ss; 2023-05-14T23:58:05; 1",
                "Minute,Hour,Day,Month,Year; m,H,d,M,uuuu; 2023-12-31T20:00; 30",
                "year,doy,hhmm; uuuu,D,Hmm; 2023-12-31T20:00; 30",
                "Month,Day,Hour; M,d,H; 2023-12-31T00:00; 60",
                "Date,Hour; uuuu-MM-dd,H; 2023-05-14T00:00; 60",
                "hour,minute; H,m; 2023-05-14T23:30; 1",
                "Date/Time; MM/dd  HH:mm:ss; 2024-02-28T00:00; 120",
                "Date,Time; dd/MM/uuuu,HH.mm.ss; 2004-03-10T18:00; 60",
                "time; uu/MM/dd HH:mm; 2023-05-14T00:00; 30",
                "time; dd/MM/uu HH:mm; 2023-05-14T00:00; 30",
                "time; MM/dd/uuuu HH:mm; 2023-05-01T00:00; 30",
                "period; uuuu-MM-dd'T'HH:mm/uuuu-MM-dd'T'HH:59; 2023-05-01T00:00; 60",
                "site,when; 'north',uuuu-MM-dd HH:mm; 2023-05-01T00:00; 30",
            })
    void datesInAnyOfTheseFormsGiveEvenTimes(String names, String pattern, LocalDateTime start, int minutes) {
        assertSignals(read(names + ",a,b¶" + dated(pattern, start, minutes)), "a|b", 60.0 * minutes);
    }

    @Test
    void theFirstColumnsOfATableWithoutNamesMayBeADateAlsoForAModel() {
        String text = dated("uuuu,M,d,H,m", LocalDateTime.parse("2023-12-31T20:00"), 30);
        assertSignals(read(text), "x6|x7", 1800);
        assertSignals(read(text, DEFAULTS.forModel(read(text).schema())), "x6|x7", 1800);
    }

    @Test
    void nanosecondsKeepTheirDigits() {
        assertSignals(
                read("stamp,time,a,b¶" + rows(row -> "x," + (1_684_022_400_000_000_001L + 1000L * row) + ",$a,$b")),
                "a|b",
                1e-6);
    }

    @ParameterizedTest
    @CsvSource({"2023-10-28T20:00Z, 60", "2023-10-28T20:00Z, 10", "2023-10-29T05:00Z, -10", "2023-03-25T20:00Z, 60"})
    void aZoneCarriesLocalTimesAcrossDaylightSaving(OffsetDateTime start, int minutes) {
        ZoneId zone = ZoneId.of("Europe/Berlin");
        String text = "time,a,b¶" + dated("uuuu-MM-dd HH:mm", start.atZoneSameInstant(zone), minutes);
        Trajectories data = read(text, FILES.withZone(zone));
        assertThat(data.schema().timeStep()).isEqualTo(60.0 * Math.abs(minutes));
        assertThat(lengths(data)).containsExactly(ROWS);
        assertThat(List.of(rewritten(text, FILES.withZone(zone)).split("¶")))
                .map(line -> line.split(",", -1)[0])
                .containsExactlyInAnyOrderElementsOf(Stream.of(text.split("¶"))
                        .map(line -> line.split(",", -1)[0])
                        .toList());
        assertRefused(text, DEFAULTS.withMissing(TableOptions.Missing.FAIL), "--zone");
    }

    @Test
    void aYearMayBeSaidToComeFirst() {
        String text = "date,x¶23/05/14,1¶23/05/15,3¶23/05/16,2";
        assertThat(read(text).warnings().toString()).contains("--date-order year-first");
        assertThat(read(text, FILES.withDateOrder(DateOrder.YEAR_FIRST))
                        .schema()
                        .timeUnit())
                .isEqualTo("days");
    }

    @Test
    void codesForNoValueArePointedOutAndCanBeGiven() {
        String text = "t,a,b,dead¶" + rows(row -> "$t," + (row % 20 == 5 ? "-200" : "$a") + ",$b,999.0");
        assertThat(read(text).warnings()).singleElement().asString().contains("--missing-value -200,999");
        Trajectories data =
                read(text.replaceFirst("-200", "MM"), FILES.withMissingValues(List.of("-200", "999", "MM", "1")));
        assertThat(data.schema().channels().state()).containsExactly("a", "b");
        assertThat(lengths(data)).containsExactly(5, 19, 19, 14);
    }

    @Test
    void aLongTableIsWidenedInEitherOrderOfItsRows() {
        FileOptions tags = FILES.withLongTable("tag", "value");
        assertSignals(read("tag,t,value¶" + rows("a,$t,$a¶b,$t,$b"), tags), "a|b", 0.25);
        String byTag = "tag,t,value¶" + rows("b,$t,$b") + "other,0.1,7¶" + rows("a,$t,$a");
        assertSignals(read(DEFAULTS.withState("a", "b"), tags, file("run.csv", byTag)), "a|b", 0.25);
        assertRefused("tag,t,value¶" + rows("a,$k,$a¶b,$k,$b"), DEFAULTS, "--channel \"tag\" --value \"value\"");
        assertRefused("tag,t,value¶a,0,1¶a,1,2¶a,1,3", tags, "line 4", "\"a\"");
    }

    @Test
    void channelsOnTheirOwnClocksAreResampled() {
        Path file = file("run.csv", "episode,tag,t,value¶1,x,0,0¶1,u,0,5¶1,u,1.5,7¶1,x,3,6¶2,x,0,1¶2,u,0,1¶2,x,1,2");
        TableOptions options =
                DEFAULTS.withInputs("u").withMissing(TableOptions.Missing.HOLD).withResample(1);
        assertThat(rewritten(file, options, FILES.withLongTable("tag", "value")))
                .isEqualTo("episode,t,x,u¶1,0,0,5¶1,1,2,5¶1,2,4,7¶1,3,6,7¶2,0,1,1¶2,1,2,1");
    }

    @Test
    void shortRowsAndALoneValueDoNoHarmOutsideTheColumnsInUse() {
        assertSignals(read("a,b,fs¶" + rows(row -> row == 0 ? "$a,$b,51200" : "$a,$b")), "a|b", 1);
        String text = "a,b,c¶" + rows(row -> row == 30 ? "$a,$b" : "$a,$b,$a");
        assertSignals(read(text, DEFAULTS.withState("a", "b")), "a|b", 1);
        assertRefused(text, DEFAULTS, "line 32 has 2 cells");
    }

    @ParameterizedTest
    @CsvSource({"1.250e-04, 1.25", "1.250e-04, 1.250e-0", "1.250e-04, 1.250e", "127.50, 12"})
    void aLastNumberThatWasCutShortIsLeftOut(String whole, String cut) {
        String text = "a,b¶" + rows("$a," + whole);
        assertThat(lengths(read(text + "1," + cut))).containsExactly(ROWS);
        assertThat(lengths(read(text + "1," + whole))).containsExactly(ROWS + 1);
    }

    @Test
    void aClockThatRestartsIsRefusedAtThatLine() {
        assertRefused(
                "t,a¶" + rows(row -> (row < 50 ? row + 100 : row - 50) + ",$a"), DEFAULTS, "line 52", "out of order");
    }

    @Test
    void theLineOfTheNamesCanBeGiven() {
        String text = "1,2,3¶".repeat(600) + "t,a,b¶x,y,z¶" + rows("$t,$a,$b");
        assertSignals(read(text, FILES.withHeaderLine(601)), "a|b", 0.25);
        assertRefused("¶" + text, FILES.withHeaderLine(1), "line 1 is empty");
    }

    @Test
    void segmentsThatStartAgainAreEpisodesAndASecondSetIsRefused() {
        String segment = "Channels\t1¶***End_of_Header***¶X_Value\ta¶" + rows("$t\t$a");
        assertThat(lengths(read("LabVIEW Measurement¶Multi_Headings\tYes¶" + segment + segment)))
                .containsExactly(ROWS, ROWS);
        assertRefused("@TYPE xy¶0 1¶1 2¶&¶0 3¶1 4", DEFAULTS, "line 5", "second data set");
    }

    @Test
    void aFirstRowOfNumbersThatNameTheColumnsIsPointedOut() {
        assertThat(read("94255,2018\n" + rows("$a,$b")).warnings())
                .extracting(Warning::code)
                .contains("suspected-code");
        assertThat(read("4,-3\n" + rows("$a,$b")).warnings())
                .extracting(Warning::code)
                .doesNotContain("suspected-code");
    }

    @Test
    void aRampBesideNothingButConstantsIsState() {
        assertThat(read("p,q\n" + rows("$t,0.25")).schema().channels().state()).containsExactly("p", "q");
        assertThat(read("time,q\n" + rows("$t,0.25")).schema().channels().state())
                .containsExactly("q");
    }

    @Test
    void aRecordNumberInTooFewRowsToShowItselfIsPointedOut() {
        assertThat(read("time,RECORD,a\n0,7,1.5\n1,8,0.3\n2,9,0.8\n").warnings())
                .extracting(Warning::code)
                .contains("time-as-state");
    }
}
