package dev.koopman.linalg.optimize;

/** One evaluation of the objective. The value is infinite if anything in it was not finite. */
final class ValueAndGradient {
    final double[] point;
    final double[] gradient;
    final double value;

    ValueAndGradient(Objective objective, double[] point) {
        this.point = point;
        this.gradient = new double[point.length];
        double found = objective.evaluate(point, gradient);
        boolean finite = Double.isFinite(found) && Double.isFinite(VectorArithmetic.dot(gradient, gradient));
        this.value = finite ? found : Double.POSITIVE_INFINITY;
    }

    boolean isFinite() {
        return Double.isFinite(value);
    }
}
