package dev.koopman.arrow.format;

import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawColumn;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.jspecify.annotations.Nullable;

/** One column's values, read where they lie. It holds vectors and no buffer, so it follows them from batch to batch. */
class VectorCells {
    /** The place of a null among the values of a list, a struct or a dictionary. */
    static final int ABSENT = -1;

    final RawColumn column;

    VectorCells(RawColumn column) {
        this.column = column;
    }

    /** Returns the cells of a vector that has no children and no dictionary. */
    static VectorCells of(String name, FieldVector vector) {
        RawColumn real = RawColumn.of(name, RawColumn.Type.REAL);
        ArrowType type = vector.getField().getType();
        if (vector instanceof Float8Vector doubles) {
            return new Doubles(real, doubles);
        } else if (vector instanceof FloatingPointVector floats) {
            return new Numbers(real, vector, floats::getValueAsDouble);
        } else if (vector instanceof BaseIntVector digits
                && NarrowDecimals.scale(vector.getField()).isPresent()) {
            int scale = NarrowDecimals.scale(vector.getField()).get();
            return new Numbers(
                    real,
                    vector,
                    row -> BigDecimal.valueOf(digits.getValueAsLong(row), scale).doubleValue());
        } else if (vector instanceof UInt8Vector unsigned) {
            return new Whole(real, vector, row -> unsigned.getObjectNoOverflow(row));
        } else if (vector instanceof BaseIntVector integers) {
            return new Whole(real, vector, row -> integers.getValueAsLong(row));
        } else if (vector instanceof BitVector bits) {
            return new Numbers(real, vector, bits::get);
        } else if (vector instanceof DateDayVector days) {
            return new Stamps(name, vector, row -> LocalDate.ofEpochDay(days.get(row)));
        } else if (vector instanceof DateMilliVector millis) {
            return new Stamps(name, vector, row -> LocalDate.ofEpochDay(Math.floorDiv(millis.get(row), 86_400_000L)));
        } else if (vector instanceof TimeStampVector counts && type instanceof ArrowType.Timestamp stamp) {
            return new Stamps(name, vector, stamps(counts, stamp));
        } else if (type instanceof ArrowType.Duration duration) {
            return seconds(real, vector, duration.getUnit());
        } else if (type instanceof ArrowType.Time time) {
            return seconds(real, vector, time.getUnit());
        }
        return switch (type.getTypeID()) {
            case Decimal -> new Numbers(real, vector, row -> ((Number) vector.getObject(row)).doubleValue());
            case Utf8, LargeUtf8, Utf8View -> new Texts(name, vector);
            case Null -> new VectorCells(RawColumn.of(name, RawColumn.Type.EMPTY));
            default -> new VectorCells(RawColumn.of(name, RawColumn.Type.OTHER));
        };
    }

    double number(int row) {
        return Double.NaN;
    }

    double imaginaryPart(int row) {
        return 0;
    }

    @Nullable
    String text(int row) {
        double value = number(row);
        return Double.isNaN(value) ? null : Wording.exact(value);
    }

    @Nullable
    Temporal timestamp(int row) {
        return null;
    }

    void numbers(int from, int count, double[] target, int offset) {
        for (int k = 0; k < count; k++) {
            target[offset + k] = number(from + k);
        }
    }

    /** Returns the column whose rows are at these places in this one, or {@link #ABSENT}. */
    final VectorCells through(IntUnaryOperator places) {
        return new Indirect(this, places);
    }

    /** Returns the complex column that has these cells as its real parts. */
    final VectorCells withImaginaryParts(String name, VectorCells imaginary) {
        VectorCells real = this;
        return new VectorCells(RawColumn.of(name, RawColumn.Type.COMPLEX)) {
            @Override
            double number(int row) {
                return real.number(row);
            }

            @Override
            double imaginaryPart(int row) {
                return imaginary.number(row);
            }
        };
    }

    private static VectorCells seconds(RawColumn column, FieldVector vector, TimeUnit unit) {
        IntToLongFunction count = ((BaseFixedWidthVector) vector).getTypeWidth() == Long.BYTES
                ? row -> vector.getDataBuffer().getLong((long) row * Long.BYTES)
                : row -> vector.getDataBuffer().getInt((long) row * Integer.BYTES);
        double ticks = (double) TimestampTicks.ticksInSecond(unit);
        return new Numbers(column.withUnit("s"), vector, row -> (double) count.applyAsLong(row) / ticks);
    }

    private static IntFunction<Temporal> stamps(TimeStampVector counts, ArrowType.Timestamp type) {
        IntFunction<Instant> instant = row -> TimestampTicks.instant(counts.get(row), type.getUnit());
        if (type.getTimezone() == null || type.getTimezone().isEmpty()) {
            return row -> LocalDateTime.ofInstant(instant.apply(row), ZoneOffset.UTC);
        }
        ZoneId zone = zone(type.getTimezone());
        return row -> instant.apply(row).atZone(zone).toOffsetDateTime();
    }

    /** The counts are in UTC whatever the zone, so one that Java does not know changes no moment. */
    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException unknown) {
            return ZoneOffset.UTC;
        }
    }

    private static class Numbers extends VectorCells {
        final FieldVector vector;
        private final IntToDoubleFunction values;

        Numbers(RawColumn column, FieldVector vector, IntToDoubleFunction values) {
            super(column);
            this.vector = vector;
            this.values = values;
        }

        @Override
        final double number(int row) {
            return vector.isNull(row) ? Double.NaN : values.applyAsDouble(row);
        }
    }

    private static final class Doubles extends Numbers {
        Doubles(RawColumn column, Float8Vector vector) {
            super(column, vector, vector::get);
        }

        @Override
        void numbers(int from, int count, double[] target, int offset) {
            vector.getDataBuffer()
                    .nioBuffer((long) from * Double.BYTES, Math.multiplyExact(count, Double.BYTES))
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer()
                    .get(target, offset, count);
            ArrowBuf validity = vector.getValidityBuffer();
            for (int row = from; row < from + count; ) {
                byte bits = validity.getByte(row >> 3);
                if (((bits >> (row & 7)) & 1) == 0) {
                    target[offset + row - from] = Double.NaN;
                }
                row = bits == -1 ? (row | 7) + 1 : row + 1;
            }
        }
    }

    /** As labels, integers keep the digits that a double would lose. */
    private static final class Whole extends Numbers {
        private final IntFunction<Number> exact;

        Whole(RawColumn column, FieldVector vector, IntFunction<Number> exact) {
            super(column, vector, row -> exact.apply(row).doubleValue());
            this.exact = exact;
        }

        @Override
        @Nullable
        String text(int row) {
            return vector.isNull(row) ? null : exact.apply(row).toString();
        }
    }

    private static final class Texts extends VectorCells {
        private final FieldVector vector;

        Texts(String name, FieldVector vector) {
            super(RawColumn.of(name, RawColumn.Type.TEXT));
            this.vector = vector;
        }

        @Override
        @Nullable
        String text(int row) {
            return Objects.toString(vector.getObject(row), null);
        }
    }

    private static final class Stamps extends VectorCells {
        private final FieldVector vector;
        private final IntFunction<Temporal> values;

        Stamps(String name, FieldVector vector, IntFunction<Temporal> values) {
            super(RawColumn.of(name, RawColumn.Type.TIMESTAMP));
            this.vector = vector;
            this.values = values;
        }

        @Override
        @Nullable
        Temporal timestamp(int row) {
            return vector.isNull(row) ? null : values.apply(row);
        }

        @Override
        @Nullable
        String text(int row) {
            return Objects.toString(timestamp(row), null);
        }
    }

    private static final class Indirect extends VectorCells {
        private final VectorCells values;
        private final IntUnaryOperator places;

        Indirect(VectorCells values, IntUnaryOperator places) {
            super(values.column);
            this.values = values;
            this.places = places;
        }

        @Override
        double number(int row) {
            int place = places.applyAsInt(row);
            return place == ABSENT ? Double.NaN : values.number(place);
        }

        @Override
        double imaginaryPart(int row) {
            int place = places.applyAsInt(row);
            return place == ABSENT ? Double.NaN : values.imaginaryPart(place);
        }

        @Override
        @Nullable
        String text(int row) {
            int place = places.applyAsInt(row);
            return place == ABSENT ? null : values.text(place);
        }

        @Override
        @Nullable
        Temporal timestamp(int row) {
            int place = places.applyAsInt(row);
            return place == ABSENT ? null : values.timestamp(place);
        }
    }
}
