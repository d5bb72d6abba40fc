package dev.koopman.io.field;

import dev.koopman.api.data.Grid;
import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which cells of a field are channels, and which snapshots have a value in all of those. Cells without any value are
 * masked. Where others lack some, either those cells or those snapshots go, whichever are the smaller share.
 */
final class Mask {
    private final List<Snapshot> snapshots;
    private final Grid whole;
    private final boolean complex;
    private final Progress progress;

    /** How many values each snapshot has, and how many each place has. */
    private final int[] ofSnapshot;

    private final int[] ofPlace;

    /** Reads every value, and counts those at the places of a grid's channels. */
    Mask(List<Snapshot> snapshots, Grid grid, boolean complex, Progress progress) {
        this.snapshots = snapshots;
        this.complex = complex;
        this.progress = progress;
        whole = grid;
        ofSnapshot = new int[snapshots.size()];
        ofPlace = new int[grid.variables().size() * grid.cells()];
        count();
    }

    /** Returns the sizes with 0 for each place that is masked, and notes any that has some values. */
    double[] apply(double[] sizes, boolean dropsCells, List<Warning> warnings) {
        long filled = Arrays.stream(ofPlace).filter(count -> count > 0).count();
        long nonEmpty = Arrays.stream(ofSnapshot).filter(count -> count > 0).count();
        if (filled == 0) {
            throw new DataException("no cell of " + whole + " has a value");
        }
        long partlyFilled = Arrays.stream(ofPlace)
                .filter(count -> count > 0 && count < nonEmpty)
                .count();
        long partlyEmpty = Arrays.stream(ofSnapshot)
                .filter(count -> count > 0 && count < filled)
                .count();
        boolean cellsGo = dropsCells
                && partlyFilled > 0
                && partlyFilled < filled
                && (double) partlyFilled / (double) filled <= (double) partlyEmpty / (double) nonEmpty;
        if (cellsGo) {
            List<String> names = whole.channels().state();
            int first = IntStream.range(0, names.size())
                    .filter(channel -> ofPlace[whole.place(channel)] > 0 && ofPlace[whole.place(channel)] < nonEmpty)
                    .findFirst()
                    .orElseThrow();
            warnings.add(new Warning(
                    "masked-cells",
                    "left out " + Wording.count(partlyFilled, "cell") + " with values at only some times, starting at "
                            + names.get(first)));
        }
        long needed = cellsGo ? nonEmpty : 1;
        return IntStream.range(0, ofPlace.length)
                .mapToDouble(place -> ofPlace[place] >= needed ? sizes[place] : 0)
                .toArray();
    }

    /** Returns the snapshots that have a value in each channel of a grid, which has no channel that was not counted. */
    BitSet complete(Grid masked) {
        int channels = masked.channels().state().size();
        boolean sameCells =
                channels >= Arrays.stream(ofPlace).filter(count -> count > 0).count();
        BitSet complete = new BitSet();
        // Cells go only if that leaves no gap in any snapshot that has values.
        IntStream.range(0, ofSnapshot.length)
                .filter(k -> sameCells ? ofSnapshot[k] == channels : ofSnapshot[k] > 0)
                .forEach(complete::set);
        return complete;
    }

    private void count() {
        int channels = whole.channels().state().size();
        double[] real = new double[ofPlace.length];
        double[] imaginary = new double[complex ? ofPlace.length : 0];
        for (int k = 0; k < snapshots.size(); k++) {
            Progress.checkInterrupt();
            snapshots.get(k).read(false, 0, real);
            if (complex) {
                snapshots.get(k).read(true, 0, imaginary);
            }
            for (int channel = 0; channel < channels; channel++) {
                int place = whole.place(channel);
                double size = Math.abs(real[place]) + (complex ? Math.abs(imaginary[place]) : 0);
                if (Double.isInfinite(size)) {
                    throw new DataException("snapshot " + (k + 1) + ": "
                            + whole.channels().state().get(channel) + " is infinite");
                }
                if (!Double.isNaN(size)) {
                    ofPlace[place]++;
                    ofSnapshot[k]++;
                }
            }
            progress.update("reading", k + 1, snapshots.size());
        }
    }
}
