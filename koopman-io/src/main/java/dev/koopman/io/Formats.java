package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import dev.koopman.io.text.TextFormat;
import dev.koopman.io.text.TextOptions;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Chooses the format of a file, and names those that no provider takes. */
final class Formats {
    private static final String PANDAS =
            "Convert it to CSV, for example in Python with pandas.%s(FILE).to_csv(\"data.csv\")";
    private static final String SPREADSHEET = "Save the sheet as CSV";
    private static final String UNPACK = "Unpack it first: only gzip is unpacked here";
    private static final List<Foreign> FOREIGN = List.of(
            new Foreign(
                    "ARROW1|\\xff{4}",
                    "arrow arrows feather ipc",
                    "Arrow",
                    "Add the artifact dev.koopman:koopman-arrow, which reads and writes it"),
            new Foreign("PAR1[\\x00-\\x1f]", "parquet", "Parquet", PANDAS.replace("%s", "read_parquet")),
            new Foreign("PK\3\4.*(model\\.json)", "kpm", "a Koopman model", "Give a file of measurements in its place"),
            new Foreign("PK\3\4.*opendocument", "ods", "an OpenDocument spreadsheet", SPREADSHEET),
            new Foreign(
                    "PK\3\4.*(\\[Content_Types]|xl/|docProps/|_rels/)",
                    "xlsx xlsm",
                    "an Excel workbook (xlsx)",
                    SPREADSHEET),
            new Foreign("\\xd0\\xcf\\x11\\xe0", "xls", "an Excel workbook (xls)", SPREADSHEET),
            new Foreign("PK\3\4|PK\5\6", "zip", "a zip archive", UNPACK),
            new Foreign("BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|7z\\xbc\\xaf", "bz2 xz zst 7z", "compressed", UNPACK),
            new Foreign(
                    "\\x80[\2-\5]",
                    "pkl pickle",
                    "a Python pickle, which can run code",
                    "Save the array with numpy.save"),
            new Foreign("CDF[\1\2\5]", "nc", "classic NetCDF", "Convert it to NetCDF-4 with nccopy -k nc4"),
            new Foreign("SQLite format 3", "sqlite", "an SQLite database", "Export the table as CSV"),
            new Foreign("TDSm", "tdms", "a LabVIEW TDMS file", "Export it as CSV"),
            new Foreign("\\s*(\\{\\s*\"|\\[\\s*[\\[{])", "json", "JSON", PANDAS.replace("%s", "read_json")),
            new Foreign("\\s*<(\\?xml|!DOCTYPE|html)", "xml html", "XML or HTML", "Export the table as CSV"),
            new Foreign("version https://git-lfs", "", "a Git LFS pointer", "Fetch the data with git lfs pull"));

    private Formats() {}

    /** A kind of file that is known but not read: how it starts, its endings with spaces between, and what to do. */
    private record Foreign(String signature, String extensions, String name, String advice) {}

    static DataFormat forReading(String extension, byte[] head, TextOptions text) {
        for (DataFormat format : all()) {
            if (format.recognises(extension, ByteBuffer.wrap(head).asReadOnlyBuffer())) {
                return format;
            }
        }
        String start = new String(head, StandardCharsets.ISO_8859_1);
        for (Foreign foreign : FOREIGN) {
            if (Pattern.compile(foreign.signature, Pattern.DOTALL)
                    .matcher(start)
                    .lookingAt()) {
                throw new DataException("it is " + foreign.name + ", and is not read as data. " + foreign.advice);
            }
        }
        return new TextFormat(text);
    }

    static DataFormat forWriting(String extension) {
        for (DataFormat format : all()) {
            if (format.extensions().contains(extension) && !isText(format)) {
                return format;
            }
        }
        for (Foreign foreign : FOREIGN) {
            if (!extension.isEmpty() && List.of(foreign.extensions.split(" ")).contains(extension)) {
                throw new SpecException("tables cannot be written as ." + extension + ". "
                        + (foreign.name.equals("Arrow") ? arrowAdvice(foreign) : "Write .csv or .npy"));
            }
        }
        return new TextFormat(TextOptions.DETECT.withDelimiter(extension.equals("tsv") ? '\t' : ','));
    }

    static boolean isText(DataFormat format) {
        return format instanceof TextFormat;
    }

    static boolean isGzip(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    }

    /** Returns the ending of a name, or the one before {@code .gz}. */
    static String extension(Path file) {
        String name =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
    }

    private static String arrowAdvice(Foreign arrow) {
        return Registry.current().find(DataFormatProvider.class, "arrow").isPresent() ? "Write .arrow" : arrow.advice;
    }

    private static List<DataFormat> all() {
        Registry registry = Registry.current();
        return registry.providers(DataFormatProvider.class).stream()
                .map(provider -> registry.create(DataFormatProvider.class, Spec.named(provider.name())))
                .toList();
    }
}
