package dev.koopman.observables;

import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Tile;
import java.util.List;
import java.util.Optional;

/** Gives one {@link Curve} of the measure against each of some {@link Points}, after the state if that is kept. */
final class ProfileEvaluator implements Evaluator {
    private final Points points;
    private final Curve profile;

    /** The number of features that copy the state. */
    private final int kept;

    private final ArrayMath math = new ArrayMath();
    private final double[] measures;
    private final double[] values;
    private double[] tileMeasures = new double[0];
    private double[][] tileState = new double[0][];

    ProfileEvaluator(Points points, Curve profile, boolean keepsState) {
        this.points = points;
        this.profile = profile;
        kept = keepsState ? points.width() : 0;
        measures = new double[points.count()];
        values = new double[points.count()];
    }

    @Override
    public void lift(double[] window, double[] lifted) {
        points.measure(window, measures);
        profile.apply(measures, values, values.length, math);
        System.arraycopy(window, 0, lifted, 0, kept);
        System.arraycopy(values, 0, lifted, kept, values.length);
    }

    @Override
    public void liftTile(Tile tile, double[][] lifted) {
        int rows = tile.rows();
        if (tileState.length == 0 || tileMeasures.length < rows) {
            tileMeasures = new double[rows];
            tileState = new double[points.width()][kept == 0 ? rows : 0];
        }
        double[][] state = kept == 0 ? tileState : lifted;
        for (int channel = 0; channel < points.width(); channel++) {
            tile.copy(channel, 0, state[channel]);
        }
        for (int j = 0; j < points.count(); j++) {
            points.measure(state, rows, j, tileMeasures);
            profile.apply(tileMeasures, lifted[kept + j], rows, math);
        }
    }

    @Override
    public Optional<Formula> formula(Formula window) {
        return Optional.of(window.range(0, kept).followedBy(List.of(profile.formula(points.measure(window)))));
    }

    @Override
    public void pullBack(double[] window, double[] cotangent, double[] gradient) {
        points.measure(window, measures);
        for (int j = 0; j < values.length; j++) {
            values[j] = points.isCentre(measures[j]) ? 0 : cotangent[kept + j] * profile.slope(measures[j]);
        }
        points.pullBack(window, values, gradient);
        for (int channel = 0; channel < kept; channel++) {
            gradient[channel] += cotangent[channel];
        }
    }
}
