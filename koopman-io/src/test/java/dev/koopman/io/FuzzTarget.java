package dev.koopman.io;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.Spec;
import dev.koopman.io.model.PartWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * What the script {@code fuzz} hands to Jazzer. Whatever the bytes, a parser gives a sound result or its own kind of
 * exception. The system property {@code parser} chooses among them.
 */
public final class FuzzTarget {
    private static final String PARSER = System.getProperty("parser", "");
    private static final byte[] MODEL =
            ModelFile.toBytes(KoopmanModel.of(Dynamics.discrete(Matrix.identity(2), Matrix.columnOf(1, 2)), 0.1)
                    .save());

    private FuzzTarget() {}

    /** Writes the first inputs to a folder. */
    public static void main(String[] arguments) throws IOException {
        List<byte[]> seeds = switch (PARSER) {
            case "spec" -> texts("delay(count=2) | rbf(centers=[[1, -2e-3]]) + custom(terms=[\"x\\\"1\"], k=a(b=8/3))");
            case "table" ->
                texts(
                        "Title\n\nepisode,t,p,q\n,s,m,V\na,0,1.5,2\na,1,,3+4j\na,2,\"1,000.5\",4\na,4,1,1\nb,0,1,2\nTotal,1,2,3\n",
                        "# x y\n1D-3  2\n3 NaN\n4 5\n",
                        "Date;Time;x\n13/01/2024;11:59 PM;0,5\n14/01/2024;12:00 AM;1,5\n14/01/2024;12:01 AM;2\n",
                        ",0,1\n2024-01-31T00:00:00.5+01:00,1,2\n2024-02-29T00:00:00.5Z,3,4\n",
                        "date\tx\n19580329\t1\n19580405\t2\n19580412\t3\n",
                        "t,x\n0,1\n0.01,1\n0.02,1\n0.02,1\n0.03,2\n0.04,1\n0.05,1\n");
            case "logger" ->
                texts(
                        "#YY MM DD hh mm a b\n#yr mo dy hr mn m s\n" + lines("2023 10 29 0# 00 #.5 MM"),
                        "n,when,v\n" + lines("#,23/05/1# 02.00.0#,\"[#.5, 2]\""),
                        "Date/Time;x\n" + lines("12/31 2#:00;#,5 V"),
                        "tag,t,value\n" + lines("a,#,1.#\nb,#.5,99"),
                        "(\"a b\" \"time\")\n" + lines("1.#e-3 168402240000000000#"));
            case "lvm" ->
                texts(
                        "LabVIEW Measurement\nMulti_Headings\tYes\nX_Columns\tNo\n***End_of_Header***\nSamples\t2\nX0\t0\nDelta_X\t0,5\nX_Value\ta\tComment\n"
                                + lines("\t#,5"),
                        "LabVIEW Measurement,\nSeparator,Comma\nX_Columns,Multi\nX_Value,a,X_Value,b\n"
                                + lines("#,1,#,2"));
            case "xvg" ->
                texts("# c\n@ title \"E\"\n@ xaxis label \"Time (ps)\"\n@ s0 legend \"a\"\n" + lines("# 1.# 2")
                        + "&\n");
            case "npy" ->
                List.of(
                        ArrayFilesTest.npy("<f2", false, "2, 2, 2", "003c".repeat(8)),
                        ArrayFilesTest.npy(">c8", true, "2,", "3f800000".repeat(4)));
            default -> List.of(MODEL, new ZipInput(MODEL).first());
        };
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(Path.of(arguments[0], "seed-" + i), seeds.get(i));
        }
    }

    /** Jazzer's entry. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        switch (PARSER) {
            case "spec" -> spec(new String(input, StandardCharsets.UTF_8));
            case "table", "npy", "logger", "lvm", "xvg" -> data(input);
            default -> model(input.length > 0 && input[0] == '{' ? new ZipInput(MODEL).withFirst(input) : input);
        }
    }

    private static void spec(String text) {
        Spec spec;
        try {
            spec = Spec.parse(text);
        } catch (SpecException refusal) {
            return;
        }
        require(Spec.parse(spec.toString()).equals(spec), "a spec prints as another");
    }

    /** The input's length picks the options. */
    static void data(byte[] input) {
        FileOptions files = FileOptions.defaults()
                .withStandardInput(new ByteArrayInputStream(input))
                .withTranspose(input.length % 7 == 0);
        if (PARSER.equals("logger")) {
            files = files.withMissingValues(List.of("99", "MM"));
            files = input.length % 4 == 1
                    ? files.withLongTable("1", "3")
                    : input.length % 13 == 0 ? files.withZone(ZoneId.of("Europe/Berlin")) : files;
            files = input.length % 17 == 0 ? files.withHeaderLine(2) : files;
        }
        TableOptions options = TableOptions.defaults()
                .withMissing(input.length % 3 == 0 ? TableOptions.Missing.INTERPOLATE : TableOptions.Missing.SPLIT);
        try (FileData data =
                DataFiles.open(Path.of("-"), options, input.length % 11 == 0 ? files.withHeader(true) : files)) {
            if (data.rowCount().orElseThrow() > 10_000) {
                return;
            }
            Trajectories all = Trajectories.from(data);
            require(all.rowCount().equals(data.rowCount()), "the rows are miscounted");
            for (Trajectory episode : all.episodes()) {
                require(episode.table().isFinite(), "a value is not finite");
            }
            TableWriter.create().withTimesLike(data).writeCsv(data, Writer.nullWriter());
        } catch (DataException refusal) {
            require(!refusal.getMessage().isBlank(), "a refusal has no message");
        } catch (SpecException refusal) {
            require(
                    refusal.getMessage().matches("(?s)--(header|header-line|zone) is for .*"),
                    "an option is blamed for data");
        }
    }

    private static void model(byte[] input) {
        try {
            SavedPart part = ModelFile.fromBytes(input);
            require(ModelFile.fromBytes(ModelFile.toBytes(part)).equals(part), "a part is saved as another");
            KoopmanModel.restore(part).save();
        } catch (ModelFileException refusal) {
            require(!refusal.getMessage().isBlank(), "a refusal has no message");
        }
    }

    /** Returns ten lines, with a digit in place of each #. */
    private static String lines(String pattern) {
        return IntStream.range(0, 10)
                .mapToObj(k -> pattern.replace("#", Integer.toString(k)) + "\n")
                .collect(Collectors.joining());
    }

    private static List<byte[]> texts(String... texts) {
        return List.of(texts).stream()
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    private static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw new AssertionError(otherwise);
        }
    }

    /** A checksum stops nearly every change to a zip, so a changed model.json is packed anew. */
    private static final class ZipInput {
        private final ZipInputStream zip;

        ZipInput(byte[] bytes) throws IOException {
            zip = new ZipInputStream(new ByteArrayInputStream(bytes));
            zip.getNextEntry();
        }

        byte[] first() throws IOException {
            return zip.readAllBytes();
        }

        byte[] withFirst(byte[] content) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ZipOutputStream out = new ZipOutputStream(bytes)) {
                out.putNextEntry(new ZipEntry(PartWriter.INDEX));
                out.write(content);
                for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                    out.putNextEntry(new ZipEntry(entry.getName()));
                    zip.transferTo(out);
                }
            }
            return bytes.toByteArray();
        }
    }
}
