package dev.koopman.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.Roles;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** A table on Spark with the roles of its columns. */
final class Frame {
    /** The rows by which text is told from numbers. */
    private static final int HEAD = 500;

    /** The table with its columns named by {@link #alias}, since users' names may hold dots or be repeated. */
    final Dataset<Row> table;

    final Roles roles;

    private final StructField[] fields;

    Frame(Dataset<Row> original, TableOptions options) {
        fields = original.schema().fields();
        table = original.toDF(
                IntStream.range(0, fields.length).mapToObj(Frame::alias).toArray(String[]::new));
        boolean looks = options.state().isEmpty()
                && Stream.of(fields).anyMatch(field -> field.dataType() instanceof StringType);
        List<Row> head = looks ? Jobs.run(() -> table.takeAsList(HEAD)) : List.of();
        if (looks && head.isEmpty()) {
            throw noRows();
        }
        List<RawColumn> columns = IntStream.range(0, fields.length)
                .mapToObj(column -> RawColumn.of(fields[column].name(), holds(column, head)))
                .toList();
        roles = Roles.of(() -> columns, options);
    }

    static String alias(int column) {
        return "c" + column;
    }

    static DataException noRows() {
        return new DataException("the table has no rows of numbers");
    }

    DataType type(int column) {
        return fields[column].dataType();
    }

    /** Returns a column as doubles. Text stays text, so that {@link RowLayout} can name a bad cell. */
    Column values(int column) {
        return type(column) instanceof StringType
                ? col(alias(column))
                : col(alias(column)).cast(DataTypes.DoubleType);
    }

    Column labels() {
        return roles.episode() == Roles.NONE
                ? lit("1")
                : col(alias(roles.episode())).cast(DataTypes.StringType);
    }

    /** Spark reads numbers from CSV as text if a single cell says NA, and true and false as booleans. */
    private RawColumn.Type holds(int column, List<Row> head) {
        DataType type = type(column);
        if (type instanceof StringType) {
            long numbers = head.stream()
                    .filter(row -> !row.isNullAt(column) && RowLayout.isNumber(row.getString(column)))
                    .count();
            return numbers > 0 && 10 * numbers >= head.size() ? RawColumn.Type.REAL : RawColumn.Type.TEXT;
        }
        if (type instanceof DateType || type instanceof TimestampType || type instanceof TimestampNTZType) {
            return RawColumn.Type.TIMESTAMP;
        }
        return type instanceof NumericType
                ? RawColumn.Type.REAL
                : type instanceof BooleanType ? RawColumn.Type.TEXT : RawColumn.Type.OTHER;
    }
}
