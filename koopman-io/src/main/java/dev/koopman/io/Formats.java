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
    private static final String SPREADSHEET = "Save it as xlsx, or the sheet as CSV";
    private static final String UNPACK = "Unpack it first: only gzip is unpacked here";
    private static final UnreadFormat ARROW = new UnreadFormat(
            "ARROW1|\\xff{4}",
            "arrow arrows feather ipc",
            "Arrow",
            "Add the artifact dev.koopman:koopman-arrow, which reads and writes it");
    private static final List<UnreadFormat> UNREAD = List.of(
            ARROW,
            new UnreadFormat("PAR1[\\x00-\\x1f]", "parquet", "Parquet", addArtifact("parquet")),
            new UnreadFormat(
                    "PK\3\4.*(model\\.json)", "kpm", "a Koopman model", "Give a file of measurements in its place"),
            new UnreadFormat("PK\3\4.*opendocument", "ods", "an OpenDocument spreadsheet", SPREADSHEET),
            new UnreadFormat(
                    "PK\3\4.*(\\[Content_Types]|xl/|docProps/|_rels/)",
                    "xlsx xlsm",
                    "an Excel workbook (xlsx)",
                    addArtifact("xlsx")),
            new UnreadFormat("\\xd0\\xcf\\x11\\xe0", "xls", "an Excel workbook (xls)", SPREADSHEET),
            new UnreadFormat("PK\3\4|PK\5\6", "zip", "a zip archive", UNPACK),
            new UnreadFormat(
                    "BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|7z\\xbc\\xaf", "bz2 xz zst 7z", "compressed", UNPACK),
            new UnreadFormat(
                    "\\x80[\2-\5]",
                    "pkl pickle",
                    "a Python pickle, which can run code",
                    "Save the array with numpy.save"),
            new UnreadFormat("SQLite format 3", "sqlite", "an SQLite database", "Export the table as CSV"),
            new UnreadFormat("TDSm", "tdms", "a LabVIEW TDMS file", "Export it as CSV"),
            new UnreadFormat(
                    "\\s*(\\{\\s*\"|\\[\\s*[\\[{])",
                    "json",
                    "JSON",
                    "Convert it to CSV, for example in Python with pandas.read_json(FILE).to_csv(\"data.csv\")"),
            new UnreadFormat("\\s*<(\\?xml|!DOCTYPE|html)", "xml html", "XML or HTML", "Export the table as CSV"),
            new UnreadFormat("version https://git-lfs", "", "a Git LFS pointer", "Fetch the data with git lfs pull"));

    private Formats() {}

    /** A kind of file that is known but not read: how it starts, its endings with spaces between, and what to do. */
    private record UnreadFormat(String signature, String extensions, String name, String advice) {}

    static DataFormat forReading(String extension, byte[] head, TextOptions text) {
        for (DataFormat format : all()) {
            if (format.recognises(extension, ByteBuffer.wrap(head).asReadOnlyBuffer())) {
                return format;
            }
        }
        String start = new String(head, StandardCharsets.ISO_8859_1);
        for (UnreadFormat unread : UNREAD) {
            if (Pattern.compile(unread.signature, Pattern.DOTALL).matcher(start).lookingAt()) {
                throw new DataException("it is " + unread.name + ", and is not read as data. " + unread.advice);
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
        for (UnreadFormat unread : UNREAD) {
            if (!extension.isEmpty() && List.of(unread.extensions.split(" ")).contains(extension)) {
                throw new SpecException("tables cannot be written as ." + extension + ". "
                        + (unread.equals(ARROW) ? arrowAdvice() : "Write .csv or .npy"));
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

    private static String addArtifact(String module) {
        return "Add the artifact dev.koopman:koopman-" + module + ", which reads it";
    }

    private static String arrowAdvice() {
        return Registry.current().find(DataFormatProvider.class, "arrow").isPresent() ? "Write .arrow" : ARROW.advice;
    }

    private static List<DataFormat> all() {
        Registry registry = Registry.current();
        return registry.providers(DataFormatProvider.class).stream()
                .map(provider -> registry.create(DataFormatProvider.class, Spec.named(provider.name())))
                .toList();
    }
}
