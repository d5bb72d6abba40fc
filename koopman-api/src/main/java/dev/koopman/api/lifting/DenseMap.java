package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.tiling.RowProduct;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An affine map that holds its matrix. */
final class DenseMap extends AffineMap {
    static final String KIND = "affine";

    private final List<Feature> features;
    private final Matrix matrix;
    private final Matrix onPlanes;
    private @Nullable RowProduct product;

    DenseMap(Channels channels, List<String> names, Matrix matrix, Matrix offset) {
        super(channels, names.size(), offset);
        if (matrix.rows() != names.size()
                || matrix.columns() != channels.state().size()
                || (matrix.isComplex() && !channels.complex())) {
            throw new DataException(
                    "a" + (matrix.isComplex() ? " complex " : " ") + matrix.shape() + " matrix cannot map "
                            + Wording.count(channels.state().size(), channels.complex() ? "channel" : "real channel")
                            + " to " + names.size());
        }
        features = names.stream().map(Feature::computed).toList();
        this.matrix = matrix;
        onPlanes = RowProduct.onPlanes(matrix, channels.complex());
    }

    static Lifting decode(SavedPart part, Channels channels) {
        part.require(KIND, 1);
        return new DenseMap(channels, part.textList("names"), part.array("matrix"), part.array("offset"));
    }

    @Override
    public Matrix matrix() {
        return matrix;
    }

    @Override
    public Matrix times(Matrix vectors) {
        return matrix.times(vectors);
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public SavedPart save() {
        return SavedPart.builder(KIND, 1)
                .textList("names", output().state())
                .array("matrix", matrix)
                .array("offset", offset())
                .build();
    }

    @Override
    public Evaluator evaluator() {
        RowProduct rows = product();
        double[] offset = offsetPlanes();
        int width = onPlanes.columns();
        return new Evaluator() {
            @Override
            public void lift(double[] window, double[] lifted) {
                rows.apply(window, lifted);
                for (int j = 0; j < offset.length; j++) {
                    lifted[j] += offset[j];
                }
            }

            @Override
            public void liftTile(Tile tile, double[][] lifted) {
                int count = tile.rows();
                double[] column = new double[count];
                double[] states = new double[width * count];
                for (int place = 0; place < width; place++) {
                    tile.copy(place, 0, column);
                    for (int i = 0; i < count; i++) {
                        states[i * width + place] = column[i];
                    }
                }
                Matrix mapped = onPlanes.times(Matrix.wrap(width, count, states));
                for (int j = 0; j < offset.length; j++) {
                    for (int i = 0; i < count; i++) {
                        lifted[j][i] = mapped.get(j, i) + offset[j];
                    }
                }
            }

            @Override
            public void pullBack(double[] window, double[] cotangent, double[] gradient) {
                for (int place = 0; place < width; place++) {
                    for (int j = 0; j < offset.length; j++) {
                        gradient[place] += onPlanes.get(j, place) * cotangent[j];
                    }
                }
            }
        };
    }

    private synchronized RowProduct product() {
        if (product == null) {
            product = new RowProduct(onPlanes);
        }
        return product;
    }
}
