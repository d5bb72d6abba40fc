package dev.koopman.arrow.format;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/** Arrow for Java refuses a decimal of 32 or 64 bits. Such a column is loaded as the integers that it holds. */
final class NarrowDecimals {
    private static final String SCALE = "dev.koopman.scale";

    private NarrowDecimals() {}

    /** Converts a file's field. One of such decimals becomes one of integers, with the scale among its metadata. */
    static Field convert(org.apache.arrow.flatbuf.Field field) {
        if (field.typeType() == Type.Decimal
                && field.dictionary() == null
                && field.type(new Decimal()) instanceof Decimal decimal
                && decimal.bitWidth() <= Long.SIZE) {
            return new Field(
                    field.name(),
                    new FieldType(
                            field.nullable(),
                            new ArrowType.Int(decimal.bitWidth(), true),
                            null,
                            Map.of(SCALE, Integer.toString(decimal.scale()))),
                    List.of());
        }
        return Field.convertField(field);
    }

    /** Returns the digits after the point, if the field was such a decimal. */
    static Optional<Integer> scale(Field field) {
        return Optional.ofNullable(field.getMetadata().get(SCALE)).map(Integer::valueOf);
    }
}
