package dev.koopman.io.array;

import java.util.ArrayList;
import java.util.List;

/**
 * How a variable marks missing values and packs the others, after sections 2.5.1 and 8.1 of the CF conventions and
 * the attribute conventions of the NetCDF User's Guide. A value is missing if it is a fill value or outside the valid
 * range. Any other is stored × {@code scale_factor} + {@code add_offset}.
 */
public final class CfEncoding {
    private final Attributes attributes;
    private final ElementType type;
    private final boolean madeUnsigned;
    private final double[] missing;
    private final double scale;
    private final double offset;
    private final boolean rangeIsUnpacked;
    private final double min;
    private final double max;

    /** Takes whether the file is NetCDF, in which a variable without {@code _FillValue} has its type's default. */
    CfEncoding(ElementType declared, Attributes attributes, boolean netcdf) {
        this.attributes = attributes;
        type = attributes.text("_Unsigned").equalsIgnoreCase("true") ? declared.unsigned() : declared;
        madeUnsigned = type != declared;
        scale = attributes.number("scale_factor", 1);
        offset = attributes.number("add_offset", -0.0); // Adding −0 changes no number, not even −0.

        List<Double> codes = new ArrayList<>(attributes.values("_FillValue"));
        if (codes.isEmpty() && netcdf && !madeUnsigned) {
            codes.add(defaultFill(type));
        }
        codes.addAll(attributes.values("missing_value"));
        missing = codes.stream().mapToDouble(this::asStored).toArray();

        // CF gives the range in stored values. Older files give it unpacked, which shows in its type being a float.
        rangeIsUnpacked = type.isInteger()
                && (scale != 1 || offset != 0)
                && (isFloat("valid_range") || isFloat("valid_min") || isFloat("valid_max"));
        List<Double> range = attributes.values("valid_range");
        double low = range.size() == 2 ? range.get(0) : attributes.number("valid_min", Double.NEGATIVE_INFINITY);
        double high = range.size() == 2 ? range.get(1) : attributes.number("valid_max", Double.POSITIVE_INFINITY);
        // Packing moves a value by up to half a step, which may take one at the end of the range beyond it.
        min = rangeIsUnpacked ? low - Math.abs(scale) / 2 : asStored(low);
        max = rangeIsUnpacked ? high + Math.abs(scale) / 2 : asStored(high);
    }

    /** Returns what NetCDF writes where a program wrote nothing. Bytes have no value to spare, and give NaN. */
    public static double defaultFill(ElementType type) {
        return switch (type) {
            case I2 -> -32_767;
            case U2 -> 65_535;
            case I4 -> -2_147_483_647;
            case U4 -> 4_294_967_295.0;
            case I8 -> -0x1p63;
            case U8 -> 0x1p64;
            case F4, F8 -> 0x1.ep122; // 9.96921e36
            default -> Double.NaN;
        };
    }

    /** Returns the type to read the stored values as. */
    ElementType type() {
        return type;
    }

    double decode(double stored) {
        for (double code : missing) {
            if (stored == code) {
                return Double.NaN;
            }
        }
        double value = stored * scale + offset;
        double tested = rangeIsUnpacked ? value : stored;
        return tested < min || tested > max ? Double.NaN : value;
    }

    private boolean isFloat(String name) {
        return !attributes.values(name).isEmpty() && !attributes.integers().contains(name);
    }

    /** Returns an attribute's number as the variable would hold it: −999.9 as a float, or −1 as an unsigned 255. */
    private double asStored(double number) {
        if (type == ElementType.F4) {
            return (float) number;
        }
        return madeUnsigned && number < 0 ? number + Math.scalb(1.0, Byte.SIZE * type.size()) : number;
    }
}
