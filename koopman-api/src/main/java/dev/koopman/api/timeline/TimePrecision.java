package dev.koopman.api.timeline;

/** How finely times were recorded, judged by their digits: to so many decimals, significant digits, or as floats. */
final class TimePrecision implements Times.Tally<TimePrecision> {
    private static final long serialVersionUID = 1L;
    private static final int MAX_DIGITS = 13;

    private int decimals;
    private int digits = 1;
    private boolean floats = true;
    private double largest;

    @Override
    public void see(double previous, double time) {
        largest = Math.max(largest, Math.abs(time));
        double lastDigit = 0;
        if (time != 0 && digits < MAX_DIGITS) {
            int own = 0;
            int whole = magnitude(time);
            double scaled = time;
            for (; whole + own < MAX_DIGITS && !isWhole(scaled); scaled *= 10) {
                own++;
            }
            decimals = Math.max(decimals, own);
            digits = Math.max(digits, whole + own);
            lastDigit = time / scaled;
        }
        // A float that was printed is still the float nearest to what was read.
        floats &= Math.abs(time - (float) time) <= 0.501 * lastDigit;
    }

    @Override
    public void add(TimePrecision later) {
        decimals = Math.max(decimals, later.decimals);
        digits = Math.max(digits, later.digits);
        floats &= later.floats;
        largest = Math.max(largest, later.largest);
    }

    /** Returns the value of the last digit of a time. */
    double at(double time) {
        double binary = floats ? Math.ulp((float) time) : Math.ulp(time);
        if (digits >= MAX_DIGITS) {
            return binary;
        }
        // Times that end on 10.00 do not show that they would go on with fewer decimals.
        int whole = time == 0 ? 0 : magnitude(Math.min(Math.abs(time), largest * (1 - 1e-12)));
        return Math.max(binary, Math.pow(10, time == 0 ? -decimals : Math.max(-decimals, whole - digits)));
    }

    /** Returns the value of the last digit of the largest time. */
    double coarsest() {
        return at(largest);
    }

    private static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) <= 16 * Math.ulp(value);
    }

    /** Returns the digits before the point, or less the zeros after it. */
    private static int magnitude(double time) {
        return (int) Math.floor(Math.log10(Math.abs(time))) + 1;
    }
}
