package dev.koopman.analytics.folds;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A free run along measured rows.
 *
 * @param piece the rows
 * @param start the last row that the model is given
 * @param steps the rows that it predicts
 */
public record Run(Piece piece, int start, int steps) {
    /**
     * Returns runs that cover the pieces, thinned evenly where they would take more steps than allowed.
     *
     * @param startRows the rows at the head of each piece that are never predicted
     * @param stride the rows from one start to the next
     */
    public static List<Run> over(List<Piece> pieces, int startRows, int horizon, int stride, long mostSteps) {
        List<Run> all = new ArrayList<>();
        for (Piece piece : pieces) {
            for (int start = startRows - 1; start + 1 < piece.rows(); start += stride) {
                int left = piece.rows() - 1 - start;
                all.add(new Run(piece, start, Math.min(horizon, left)));
                if (left <= horizon) {
                    break;
                }
            }
        }
        long steps = all.stream().mapToLong(Run::steps).sum();
        if (steps <= mostSteps) {
            return all;
        }
        int kept = (int) Math.ceil((double) all.size() * mostSteps / steps);
        return IntStream.range(0, kept)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / kept)))
                .toList();
    }
}
