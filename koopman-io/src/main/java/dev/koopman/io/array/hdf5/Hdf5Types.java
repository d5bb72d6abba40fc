package dev.koopman.io.array.hdf5;

import dev.koopman.io.array.ElementType;
import dev.koopman.io.array.StoredNumber;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells which of HDF5's types are real numbers, complex numbers and text. */
final class Hdf5Types {
    /** The bits of the exponent in IEEE 754's floats, by their size in bytes. */
    private static final Map<Integer, Integer> EXPONENT_BITS = Map.of(2, 5, 4, 8, 8, 11);

    /** The fields of a complex number, as h5py and as MATLAB name them. */
    private static final List<List<String>> COMPLEX_FIELDS = List.of(List.of("r", "i"), List.of("real", "imag"));

    private Hdf5Types() {}

    /** Returns a real number at an offset in each element, if the type is an ordinary integer or float. */
    static Optional<StoredNumber> number(DataType type, int offset) {
        int size = type.getSize();
        // The unused upper bits of an integer are zeros, which does harm only to a negative one.
        if (type instanceof FixedPoint integer
                && integer.getBitOffset() == 0
                && (!integer.isSigned() || integer.getBitPrecision() == Byte.SIZE * size)) {
            return ElementType.of((integer.isSigned() ? "i" : "u") + size)
                    .map(element -> new StoredNumber(element, integer.getByteOrder(), offset));
        }
        if (type instanceof FloatingPoint real
                && real.getBitPrecision() == Byte.SIZE * size
                && real.getExponentSize() == EXPONENT_BITS.getOrDefault(size, -1)) {
            return ElementType.of("f" + size).map(element -> new StoredNumber(element, real.getByteOrder(), offset));
        }
        return Optional.empty();
    }

    /** Returns the one part of a real type, the two of a complex one, or none. */
    static List<StoredNumber> parts(DataType type, int offset) {
        if (!(type instanceof CompoundDataType compound)) {
            return number(type, offset).stream().toList();
        }
        List<String> names = compound.getMembers().stream()
                .map(CompoundDataType.CompoundDataMember::getName)
                .toList();
        List<StoredNumber> parts = compound.getMembers().stream()
                .filter(member -> isWithin(member, compound))
                .flatMap(member -> number(member.getDataType(), offset + member.getOffset()).stream())
                .toList();
        return COMPLEX_FIELDS.contains(names) && parts.size() == 2 ? parts : List.of();
    }

    /** Returns whether a field lies inside its record, as it does unless the file is damaged. */
    static boolean isWithin(CompoundDataType.CompoundDataMember member, CompoundDataType compound) {
        return (long) member.getOffset() + member.getDataType().getSize() <= compound.getSize();
    }

    static boolean isText(DataType type) {
        return type instanceof StringData
                || (type instanceof VariableLength varying && varying.isVariableLengthString());
    }
}
