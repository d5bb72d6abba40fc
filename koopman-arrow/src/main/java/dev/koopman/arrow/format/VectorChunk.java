package dev.koopman.arrow.format;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.TableColumns;
import java.time.DateTimeException;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/** Whatever batch a root holds, as flat columns: each element of a fixed-size list or a struct is one. */
public final class VectorChunk implements Chunk, TableColumns {
    private static final int MAX_COLUMNS = 1_000_000;
    private static final Set<List<String>> COMPLEX_PARTS =
            Set.of(List.of("re", "im"), List.of("real", "imag"), List.of("r", "i"));

    private final VectorSchemaRoot root;
    private final DictionaryProvider dictionaries;
    private final List<VectorCells> cells = new ArrayList<>();
    private final List<RawColumn> columns;
    private final Map<String, List<Integer>> byField = new HashMap<>();

    /** Makes the view, which owns nothing. */
    public VectorChunk(VectorSchemaRoot root, DictionaryProvider dictionaries) {
        this.root = root;
        this.dictionaries = dictionaries;
        checkWidth(root.getSchema().getFields());
        for (FieldVector vector : root.getFieldVectors()) {
            int first = cells.size();
            cells.addAll(flatten(vector.getName(), vector));
            byField.putIfAbsent(
                    vector.getName(),
                    IntStream.range(first, cells.size()).boxed().toList());
        }
        columns = cells.stream().map(each -> each.column).toList();
    }

    static void checkWidth(List<Field> fields) {
        if (width(fields) > MAX_COLUMNS) {
            throw new DataException("the table has more than " + Wording.count(MAX_COLUMNS, "column")
                    + ", counting each element of a list");
        }
    }

    @Override
    public List<RawColumn> list() {
        return columns;
    }

    @Override
    public List<Integer> group(String field) {
        return byField.getOrDefault(field, List.of());
    }

    @Override
    public int rows() {
        return root.getRowCount();
    }

    @Override
    public void numbers(int column, int from, int count, double[] target, int offset) {
        try {
            cells.get(column).numbers(from, count, target, offset);
        } catch (IndexOutOfBoundsException failure) {
            throw damaged(column, failure);
        }
    }

    @Override
    public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
        for (int k = 0; k < count; k++) {
            target[offset + k] = cells.get(column).imaginaryPart(from + k);
        }
    }

    @Override
    public @Nullable String text(int column, int row) {
        try {
            return cells.get(column).text(row);
        } catch (RuntimeException | OutOfMemoryError failure) {
            // Offsets that are out of place make Arrow fail in any way, also by asking for a huge array.
            throw damaged(column, failure);
        }
    }

    @Override
    public @Nullable Temporal timestamp(int column, int row) {
        try {
            return cells.get(column).timestamp(row);
        } catch (IndexOutOfBoundsException | DateTimeException failure) {
            throw damaged(column, failure);
        }
    }

    private DataException damaged(int column, Throwable failure) {
        Progress.checkInterrupt();
        return new DataException(
                "the column \"" + columns.get(column).name() + "\" is damaged: a value is out of range", failure);
    }

    private static double width(List<Field> fields) {
        return fields.stream()
                .mapToDouble(field -> Math.max(1, width(field.getChildren()))
                        * (field.getType() instanceof ArrowType.FixedSizeList list
                                ? Math.max(1, list.getListSize())
                                : 1))
                .sum();
    }

    private List<VectorCells> flatten(String name, FieldVector vector) {
        DictionaryEncoding encoding = vector.getField().getDictionary();
        if (encoding != null && vector instanceof BaseIntVector indices) {
            return decoded(name, indices, dictionaries.lookup(encoding.getId()));
        }
        List<VectorCells> flat = new ArrayList<>();
        if (vector instanceof FixedSizeListVector list) {
            int size = list.getListSize();
            String stem = name.matches("(?s).*\\d") ? name + "_" : name;
            for (int element = 0; element < size; element++) {
                int place = element;
                for (VectorCells values : flatten(stem + (element + 1), list.getDataVector())) {
                    flat.add(values.through(row -> list.isNull(row) ? VectorCells.ABSENT : row * size + place));
                }
            }
        } else if (vector instanceof StructVector struct) {
            for (VectorCells values : members(name, struct.getChildrenFromFields())) {
                flat.add(values.through(row -> struct.isNull(row) ? VectorCells.ABSENT : row));
            }
        } else {
            flat.add(VectorCells.of(name, vector));
        }
        return flat;
    }

    private List<VectorCells> members(String name, List<FieldVector> children) {
        List<VectorCells> flat = children.stream()
                .flatMap(child -> flatten(name + "." + child.getName(), child).stream())
                .toList();
        boolean complex = flat.size() == 2
                && COMPLEX_PARTS.contains(
                        children.stream().map(FieldVector::getName).toList())
                && flat.stream().allMatch(part -> part.column.type() == RawColumn.Type.REAL);
        return complex ? List.of(flat.get(0).withImaginaryParts(name, flat.get(1))) : flat;
    }

    private List<VectorCells> decoded(String name, BaseIntVector indices, @Nullable Dictionary dictionary) {
        if (dictionary == null) {
            throw new DataException(
                    "the column \"" + name + "\" is dictionary-encoded: give the DictionaryProvider with the table");
        }
        FieldVector values = dictionary.getVector();
        checkWidth(List.of(values.getField()));
        return flatten(name, values).stream()
                .map(each -> each.through(row -> indices.isNull(row)
                        ? VectorCells.ABSENT
                        : (int) Objects.checkIndex(indices.getValueAsLong(row), values.getValueCount())))
                .toList();
    }
}
