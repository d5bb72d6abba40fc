package dev.koopman.regression.exponentials;

import dev.koopman.api.matrix.Complex;
import java.util.List;

/**
 * Where a descent of the {@link VariableProjection} ended.
 *
 * @param error the sum of the weighted squared errors
 */
public record FittedRates(List<Complex> rates, double error, boolean converged) {}
