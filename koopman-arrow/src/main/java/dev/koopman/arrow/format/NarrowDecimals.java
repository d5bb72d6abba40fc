package dev.koopman.arrow.format;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/** Arrow for Java takes a decimal of 32 or 64 bits for one of 128. Such a column is loaded as the integers that it is. */
final class NarrowDecimals {
    private static final String SCALE = "dev.koopman.scale";

    private NarrowDecimals() {}

    /** Returns the fields with integers in place of such decimals, and the scale among their metadata. */
    static List<Field> asIntegers(List<Field> fields) {
        return fields.stream()
                .map(field -> new Field(
                        field.getName(),
                        field.getType() instanceof ArrowType.Decimal decimal && decimal.getBitWidth() <= Long.SIZE
                                ? new FieldType(
                                        field.isNullable(),
                                        new ArrowType.Int(decimal.getBitWidth(), true),
                                        field.getDictionary(),
                                        Map.of(SCALE, Integer.toString(decimal.getScale())))
                                : field.getFieldType(),
                        asIntegers(field.getChildren())))
                .toList();
    }

    /** Returns the digits after the point, if the field was such a decimal. */
    static Optional<Integer> scale(Field field) {
        return Optional.ofNullable(field.getMetadata().get(SCALE)).map(Integer::valueOf);
    }
}
