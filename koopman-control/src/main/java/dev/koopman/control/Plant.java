package dev.koopman.control;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.List;

/** A model that control can use: real, with an affine read-out and no derived input, seen one time step at a time. */
final class Plant {
    final KoopmanModel model;
    final AffineMap readout;
    final List<String> states;
    final List<String> inputs;
    final int size;

    /** Takes the name of the method, for the refusals. */
    Plant(KoopmanModel model, String method) {
        Channels channels = model.schema().channels();
        if (channels.complex()) {
            throw new SpecException(method + " needs real data, and the model is complex: "
                    + "fit it to the real and imaginary parts as separate channels");
        }
        if (!(model.readout() instanceof AffineMap affine)) {
            throw new SpecException(method + " needs an affine read-out, x = C z + c, and the model's is nonlinear");
        }
        if (model.forcing().isPresent()) {
            List<String> names =
                    model.forcing().get().features().stream().map(Feature::name).toList();
            throw new SpecException(method + " cannot use a model with a derived input (" + Wording.list(names)
                    + "), whose future is unknown");
        }
        this.model = model;
        readout = affine;
        states = channels.state();
        inputs = channels.inputs();
        size = model.dynamics().size();
    }

    /** Returns a plant that has inputs. */
    static Plant driven(KoopmanModel model, String method) {
        Plant plant = new Plant(model, method);
        if (plant.inputs.isEmpty()) {
            throw new SpecException(method + " needs a model with inputs, and this one has none: "
                    + "fit it to data with inputs, as with edmdc");
        }
        return plant;
    }

    boolean isBilinear() {
        return !model.dynamics().bilinear().isEmpty();
    }

    /**
     * Returns the discrete law z′ = A z + B u + Σ (uᵢ − ūᵢ) Nᵢ z around an input ū. It is exact, but for a continuous
     * bilinear model at u ≠ ū, where it takes z as constant over the step in the last term.
     */
    Dynamics around(double[] input) {
        Dynamics law = model.dynamics();
        Matrix a = law.a();
        for (int i = 0; i < law.bilinear().size(); i++) {
            a = a.plus(law.bilinear().get(i).times(input[i]));
        }
        if (!law.isContinuous()) {
            return Dynamics.discrete(a, law.b()).withBilinear(law.bilinear());
        }
        Dynamics held = Dynamics.continuous(a, isBilinear() ? Matrix.identity(size) : law.b())
                .toDiscrete(model.timeStep());
        return isBilinear()
                ? Dynamics.discrete(held.a(), held.b().times(law.b()))
                        .withBilinear(law.bilinear().stream()
                                .map(n -> held.b().times(n))
                                .toList())
                : held;
    }

    /** Returns ∂z′/∂u = B + [N₁ z, N₂ z, …]. */
    static Matrix inputMatrix(Dynamics law, double[] lifted) {
        Matrix z = Matrix.columnOf(lifted);
        return law.bilinear().stream()
                .map(n -> n.times(z))
                .reduce(Matrix::beside)
                .map(law.b()::plus)
                .orElse(law.b());
    }

    /** Returns the window of a system that has stayed at a state under an input. */
    double[] heldWindow(double[] state, double[] input) {
        int width = state.length + input.length;
        double[] window = new double[model.startRows() * width];
        for (int at = 0; at < window.length; at += width) {
            System.arraycopy(state, 0, window, at, state.length);
            System.arraycopy(input, 0, window, at + state.length, input.length);
        }
        return window;
    }

    /** Returns C z + c. */
    double[] read(Matrix lifted) {
        return readout.times(lifted).plus(readout.offset()).column(0);
    }
}
