package dev.koopman.api.differentiation;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectory;
import java.util.function.Consumer;

/**
 * Rows of one episode that a {@link Differentiator} takes at once. A method with a {@linkplain Differentiator#reach()
 * reach} gets a long episode in stretches of bounded size, which overlap so that their own rows have the derivatives that
 * the whole episode would give. Any other method gets whole episodes.
 */
public final class Stretch {
    private final Differentiator method;
    private final Trajectory rows;
    private final long firstRow;
    private final int from;
    private final int to;

    Stretch(Differentiator method, Trajectory rows, long firstRow, int from, int to) {
        this.method = method;
        this.rows = rows;
        this.firstRow = firstRow;
        this.from = from;
        this.to = to;
    }

    /** Reads a source once, and hands its stretches to the consumer in order. Each row is one stretch's own. */
    public static void forEach(DataSource source, Differentiator method, Consumer<Stretch> consumer) {
        if (method.reach().isEmpty()) {
            source.forEachEpisode(episode -> consumer.accept(new Stretch(method, episode, 0, 0, episode.rows())));
        } else {
            StretchCutter cutter = new StretchCutter(source.schema(), method, consumer);
            source.read(cutter);
            cutter.finish();
        }
    }

    /** Returns its own rows with those that it borrows on either side. They are too few only if the episode's are. */
    public Trajectory rows() {
        return rows;
    }

    /** Returns the index of its first own row among {@link #rows()}, which is 0 just where an episode starts. */
    public int from() {
        return from;
    }

    /** Returns the index after its last own row. */
    public int to() {
        return to;
    }

    /** Returns the derivatives of its own rows, as {@link Differentiator#differentiate(Trajectory)} does. */
    public Trajectory derivatives() {
        return Derivatives.of(method, rows, firstRow).rowRange(from, to);
    }
}
