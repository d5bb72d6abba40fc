package dev.koopman.spark;

import dev.koopman.api.error.DataException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** A first look at one partition's times: its ends, a sample of its steps, and how finely they were recorded. */
final class Survey implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int SAMPLE = 255;
    private static final int MOST_DIGITS = 13;

    private String firstLabel = "";
    private String lastLabel = "";
    private double firstTime = Double.NaN;
    private double lastTime = Double.NaN;
    private final double[] sample = new double[SAMPLE];
    private int steps;
    private double largest;
    private int decimals;
    private int digits = 1;
    private boolean floats = true;

    /** Refuses a repeated time. Equal keys share a partition, so none escapes. */
    Survey(Rows rows, Layout layout) {
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < rows.count(); row++) {
            double time = rows.columns[layout.time][row];
            String label = rows.label(row);
            if (Double.isNaN(time)) {
                continue;
            }
            if (Double.isNaN(firstTime)) {
                firstLabel = label;
                firstTime = time;
            } else if (label.equals(lastLabel)) {
                if (time == lastTime) {
                    throw new DataException(layout.place(label, time, layout.time)
                            + ": the time is repeated. Remove the repeated row, or tell runs apart with --episode");
                }
                int slot = steps++ < SAMPLE ? steps - 1 : random.nextInt(steps);
                if (slot < SAMPLE) {
                    sample[slot] = time - lastTime;
                }
            }
            lastLabel = label;
            lastTime = time;
            countDigits(time);
        }
    }

    /** Returns for each partition the time before its first row, or NaN if an episode starts there. */
    static double[] timesBefore(List<Survey> surveys) {
        double[] before = new double[surveys.size()];
        Survey last = surveys.get(0);
        before[0] = Double.NaN;
        for (int index = 1; index < before.length; index++) {
            Survey survey = surveys.get(index);
            before[index] = survey.firstLabel.equals(last.lastLabel) ? last.lastTime : Double.NaN;
            last = Double.isNaN(survey.lastTime) ? last : survey;
        }
        return before;
    }

    /** Returns the lower median of the steps, or NaN if there are none. */
    static double usualStep(List<Survey> surveys, double[] before) {
        record Step(double length, double weight) {}
        List<Step> all = new ArrayList<>();
        for (int index = 0; index < before.length; index++) {
            Survey survey = surveys.get(index);
            int drawn = Math.min(SAMPLE, survey.steps);
            Arrays.stream(survey.sample, 0, drawn)
                    .forEach(step -> all.add(new Step(step, (double) survey.steps / drawn)));
            if (survey.firstTime > before[index]) {
                all.add(new Step(survey.firstTime - before[index], 1));
            }
        }
        all.sort(Comparator.comparingDouble(Step::length));
        double left = all.stream().mapToDouble(Step::weight).sum() / 2;
        for (Step step : all) {
            left -= step.weight();
            if (left <= 0) {
                return step.length();
            }
        }
        return Double.NaN;
    }

    static double largest(List<Survey> surveys) {
        return surveys.stream().mapToDouble(survey -> survey.largest).max().orElseThrow();
    }

    /** Returns the value of the last digit of the largest time. */
    static double lastDigit(List<Survey> surveys) {
        double largest = largest(surveys);
        int decimals =
                surveys.stream().mapToInt(survey -> survey.decimals).max().orElseThrow();
        int digits = surveys.stream().mapToInt(survey -> survey.digits).max().orElseThrow();
        double binary = surveys.stream().allMatch(survey -> survey.floats) ? Math.ulp((float) largest) : 0;
        return digits >= MOST_DIGITS || largest == 0
                ? binary
                : Math.max(binary, Math.pow(10, Math.max(-decimals, magnitude(largest) - digits)));
    }

    private void countDigits(double time) {
        largest = Math.max(largest, Math.abs(time));
        floats &= time == (float) time;
        if (time != 0 && digits < MOST_DIGITS) {
            int whole = magnitude(time);
            int own = 0;
            for (double scaled = time;
                    whole + own < MOST_DIGITS && Math.abs(scaled - Math.rint(scaled)) > 16 * Math.ulp(scaled);
                    scaled *= 10) {
                own++;
            }
            decimals = Math.max(decimals, own);
            digits = Math.max(digits, whole + own);
        }
    }

    private static int magnitude(double time) {
        return (int) Math.floor(Math.log10(Math.abs(time))) + 1;
    }
}
