package dev.koopman.io.read;

import dev.koopman.api.error.Warning;
import java.time.DayOfWeek;
import java.time.Month;
import java.time.OffsetDateTime;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Watches times without a zone for the first place where daylight saving may have moved the clock. */
final class ClockChange {
    private static final Set<Month> MONTHS =
            EnumSet.of(Month.MARCH, Month.APRIL, Month.SEPTEMBER, Month.OCTOBER, Month.NOVEMBER);

    /** Clocks change on a Sunday, and the next row comes before this hour. */
    private static final int MORNING = 5;

    private static final double HOUR = 3600;

    /** The seconds by which the change may differ from an hour, in a log whose steps waver. */
    private static final double SLACK = 30;

    private double last = Double.NaN;
    private double lastStep = Double.NaN;
    private String place = "";
    private boolean skips;

    void see(OffsetDateTime moment, double seconds, Supplier<String> where) {
        double step = seconds - last;
        if (place.isEmpty()
                && Math.abs(Math.abs(step - lastStep) - HOUR) < SLACK
                && moment.getDayOfWeek() == DayOfWeek.SUNDAY
                && moment.getHour() < MORNING
                && MONTHS.contains(moment.getMonth())) {
            place = where.get();
            skips = step / lastStep > 1;
        }
        last = seconds;
        lastStep = step == 0 ? lastStep : step;
    }

    /** Returns a sentence to end an error about the times with, or the empty string. */
    String advice() {
        return place.isEmpty() ? "" : "; but " + sentence();
    }

    /** A skipped hour passes for a gap, so it brings no error. */
    Optional<Warning> warning() {
        return skips ? Optional.of(new Warning("clock-change", sentence())) : Optional.empty();
    }

    private String sentence() {
        return "the clock may have changed for daylight saving at " + place
                + ": if so, give the times' --zone, such as Europe/Berlin";
    }
}
