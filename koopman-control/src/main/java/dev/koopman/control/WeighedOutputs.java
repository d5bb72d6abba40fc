package dev.koopman.control;

import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Qr;
import java.util.List;

/**
 * The few outputs that carry the cost of a state x = C z + c of any number of channels: |T (x − r)|² is |x − r|² in the norm
 * of Q, up to a constant.
 *
 * @param byChannels T
 * @param byFeatures T C
 */
record WeighedOutputs(Matrix byChannels, Matrix byFeatures) {
    static WeighedOutputs of(Cost cost, Matrix c, List<String> channels) {
        Qr weighted = LinearAlgebra.standard().qr(cost.weighStates(c, channels));
        return new WeighedOutputs(
                cost.weighStatesAdjoint(weighted.q(), channels).transpose(), weighted.r());
    }
}
