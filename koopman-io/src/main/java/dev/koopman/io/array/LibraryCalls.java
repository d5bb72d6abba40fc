package dev.koopman.io.array;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.io.IOException;
import java.util.List;

/** What reading MATLAB and HDF5 files through a library has in common. Their arrays must fit in the heap. */
final class LibraryCalls {
    private LibraryCalls() {}

    @FunctionalInterface
    interface LibraryCall<T> {
        T run() throws IOException;
    }

    /** A damaged file makes a library fail in any way, also by asking for memory or recursing without end. */
    static <T> T call(String format, LibraryCall<T> call) {
        try {
            return call.run();
        } catch (DataException failure) {
            throw failure;
        } catch (OutOfMemoryError failure) {
            throw new DataException(
                    "it does not fit in memory, or is damaged. Raise -Xmx, or save it as .npy", failure);
        } catch (IOException | RuntimeException | StackOverflowError failure) {
            Progress.checkInterrupt();
            throw new DataException(
                    "it is damaged, or uses a part of " + format + " that is not read here"
                            + (failure.getMessage() == null ? "" : " (" + failure.getMessage() + ")"),
                    failure);
        }
    }

    static void requireHeap(double bytes) {
        if (bytes > (double) Runtime.getRuntime().maxMemory() / 2) {
            throw new DataException("it needs " + Wording.number(Math.ceil(bytes / 0x1p20)) + " MiB, and files of this"
                    + " format are read whole. Raise -Xmx to twice that, or save it as .npy, which is read in place");
        }
    }

    /** MATLAB has no vectors, only rows and columns. Either is a series of samples. */
    static List<Long> matlabShape(List<Long> shape) {
        return shape.size() == 2 && shape.contains(1L) ? List.of(shape.get(0) * shape.get(1)) : shape;
    }
}
