package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.table.CellRules;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The header of a NumPy array file, in versions 1 to 3 of {@code numpy.lib.format}.
 *
 * @param description NumPy's name of the type, such as {@code <f8}
 * @param length the bytes before the values
 */
record NpyHeader(String description, boolean columnMajor, List<Long> shape, int length) {
    static final String MAGIC = "\u0093NUMPY";

    /** The length of the headers that we write, which leaves room for the shape of any table or field. */
    static final int WRITTEN_LENGTH = 128;

    /** The most that version 1 allows. Only arrays of records, which are not read, need more. */
    private static final int MAX_LENGTH = 1 << 16;

    private static final Pattern DESCRIPTION = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");

    static NpyHeader read(InputStream in) throws IOException {
        byte[] start = in.readNBytes(8);
        if (start.length < 8 || !new String(start, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
            throw new DataException("it is not a NumPy array");
        }
        if (start[6] < 1 || start[6] > 3) {
            throw new DataException("it is a NumPy array of version " + start[6] + ", and 1 to 3 are read");
        }
        ByteBuffer size = exactly(in, start[6] == 1 ? 2 : 4).order(ByteOrder.LITTLE_ENDIAN);
        int length = start[6] == 1 ? Short.toUnsignedInt(size.getShort()) : size.getInt();
        if (length < 0 || length > MAX_LENGTH) {
            throw new DataException("its header is longer than 65,536 bytes, which is the limit");
        }
        String text = new String(exactly(in, length).array(), StandardCharsets.ISO_8859_1);
        String description = field(DESCRIPTION, text).group(1);
        List<Long> shape = new ArrayList<>();
        for (String axis :
                field(SHAPE, text).group(1).replaceFirst(",\\s*$", "").split(",", -1)) {
            if (axis.strip().matches("\\d{1,18}L?")) {
                shape.add(Long.parseLong(axis.strip().replace("L", "")));
            } else if (!axis.isBlank() || !shape.isEmpty()) {
                throw new DataException("its header has a damaged shape");
            }
        }
        return new NpyHeader(
                description == null ? "records" : description,
                field(ORDER, text).group(1).equals("True"),
                List.copyOf(shape),
                8 + size.capacity() + length);
    }

    /** Returns the header of a matrix of little-endian doubles. */
    static byte[] of(long rows, int columns, boolean complex, boolean columnMajor) {
        return of(List.of(rows, (long) columns), complex, columnMajor);
    }

    /** Returns the header of an array of them that has several axes. */
    static byte[] of(List<Long> shape, boolean complex, boolean columnMajor) {
        String text = "{'descr': '" + (complex ? "<c16" : "<f8") + "', 'fortran_order': "
                + (columnMajor ? "True" : "False") + ", 'shape': ("
                + shape.stream().map(String::valueOf).collect(Collectors.joining(", ")) + "), }";
        int length = WRITTEN_LENGTH - 10;
        return (MAGIC + "\1\0" + (char) length + "\0" + text + " ".repeat(length - 1 - text.length()) + "\n")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    boolean isNumeric() {
        return ElementType.of(description).isPresent();
    }

    ElementType type() {
        return ElementType.of(description)
                .orElseThrow(() -> new DataException(
                        description.contains("O")
                                ? "it holds pickled Python objects, which are never loaded because they can run code. Save numbers:"
                                        + " numpy.save(file, array.astype(float))"
                                : "its type is " + CellRules.quoted(description)
                                        + ", and only integers, floats and complex numbers of"
                                        + " up to 64 bits a part are read. Save it as float64"));
    }

    ByteOrder order() {
        return description.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    /** Returns the bytes of the values, or the largest long if there are more. */
    long dataBytes() {
        double bytes = type().size();
        for (long axis : shape) {
            bytes = axis == 0 ? 0 : Math.min(bytes * (double) axis, 0x1p63);
        }
        return (long) bytes;
    }

    /** Refuses a shape that takes more bytes than there are after the header. */
    void requireComplete(long held) {
        if (dataBytes() > held) {
            throw new DataException("its header claims the shape " + shape + ", which takes "
                    + Wording.count(dataBytes(), "byte") + ", but it holds " + Wording.count(held, "byte")
                    + ": it was cut short, or is damaged");
        }
    }

    /** Returns the array that this header describes, if the header starts at a byte of a file. */
    StoredArray array(FileBytes file, long start) {
        requireComplete(file.size() - start - length);
        ElementType type = type();
        Storage storage = file.elements(start + length, type.size());
        return new StoredArray(
                "",
                shape,
                columnMajor,
                new StoredNumber(type, order(), 0),
                type.isComplex() ? new StoredNumber(type, order(), type.size() / 2) : null,
                () -> storage);
    }

    private static Matcher field(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw new DataException("its header is damaged");
        }
        return matcher;
    }

    private static ByteBuffer exactly(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(bytes);
    }
}
