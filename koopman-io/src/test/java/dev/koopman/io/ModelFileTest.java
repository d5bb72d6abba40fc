package dev.koopman.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.saving.SavedPart;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest extends FileTest {
    private static final SavedPart LEAF =
            SavedPart.builder("leaf", 2).array("w", Matrix.columnOf(1, 2)).build();
    private static final SavedPart PART = SavedPart.builder("root", 1)
            .number("nan", Double.NaN)
            .number("low", Double.NEGATIVE_INFINITY)
            .number("zero", -0.0)
            .number("third", 1.0 / 3)
            .number("large", 1e300)
            .text("name", "Höhe \"😀\"\n")
            .textList("none", List.of())
            .array("a", Matrix.of(new double[][] {{-0.0, Double.MIN_VALUE, 3}, {Double.NaN, 5, 1 / 0.0}}))
            .array("b", Matrix.zeros(2, 0))
            .array("z", Matrix.ofComplex(1, 2, (i, j) -> new Complex(j, -1)))
            .child("one", LEAF)
            .children("two", List.of(LEAF, LEAF))
            .children("zero", List.of())
            .build();

    /** Returns a file from another writer: deflated, with its index last. Apostrophes stand for quotes. */
    private Path zipped(String json, byte[] array) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("a.npy"));
            zip.write(array);
            zip.putNextEntry(new ZipEntry("model.json"));
            zip.write(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
        }
        return file("model.kpm", bytes.toByteArray());
    }

    private static String index(String root) {
        return "{'format': 'koopman-model', 'formatVersion': 1, 'root': " + root + "}";
    }

    private static void assertRefused(Path file, String message) {
        assertThatThrownBy(() -> ModelFile.read(file))
                .isInstanceOf(ModelFileException.class)
                .hasMessageContainingAll("model.kpm", message);
    }

    @Test
    void aPartComesBackEqualUnderReadableNames() throws IOException {
        Path file = file("model.kpm", ModelFile.toBytes(PART));
        assertThat(ModelFile.fromBytes(Files.readAllBytes(file))).isEqualTo(PART);
        assertThat(file).hasBinaryContent(ModelFile.toBytes(ModelFile.fromBytes(ModelFile.toBytes(PART))));
        try (ZipFile zip = new ZipFile(file.toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .containsExactly(
                            "model.json", "a.npy", "b.npy", "z.npy", "one/w.npy", "two/0/w.npy", "two/1/w.npy");
        }
    }

    @Test
    void aStreamCarriesTheFilesBytesAndStaysOpen() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.identity(2), Matrix.columnOf(1, 2)), 0.1);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, false, StandardCharsets.UTF_8);
        ModelFile.write(model, out);
        ModelFile.write(model, folder.resolve("model.kpm"));
        assertThat(folder.resolve("model.kpm")).hasBinaryContent(bytes.toByteArray());
        assertThat(ModelFile.read(new ByteArrayInputStream(bytes.toByteArray())).save())
                .isEqualTo(model.save());
        out.write(0);
        assertThat(out.checkError()).as("a write to a closed stream").isFalse();
    }

    @Test
    void aLargeArrayComesBackEqual() {
        SavedPart part = SavedPart.builder("big", 1)
                .array("a", Matrix.of(300, 301, (i, j) -> i - 0.1 * j))
                .build();
        assertThat(ModelFile.fromBytes(ModelFile.toBytes(part))).isEqualTo(part);
    }

    @Test
    void anotherWritersFileIsRead() throws IOException {
        Path file = zipped(
                index("{'arrays': {'a': 'a.npy'}, 'later': [1], 'version': 1, 'kind': 'k'}"),
                ArrayFilesTest.npy("|u1", false, "2, 2", "01020304"));
        assertThat(ModelFile.fromBytes(Files.readAllBytes(file)).array("a").toArray())
                .isEqualTo(new double[][] {{1, 2}, {3, 4}});
    }

    @Test
    void aFileCutAnywhereIsRefused() {
        byte[] bytes = ModelFile.toBytes(LEAF);
        for (int length = 0; length < bytes.length; length++) {
            byte[] cut = Arrays.copyOf(bytes, length);
            assertThatThrownBy(() -> ModelFile.fromBytes(cut)).isInstanceOf(ModelFileException.class);
        }
    }

    @Test
    void aChangedByteIsRefusedOrHarmless() {
        byte[] bytes = ModelFile.toBytes(LEAF);
        for (int place = 0; place < bytes.length; place++) {
            byte[] changed = bytes.clone();
            changed[place] ^= 0x11;
            try {
                assertThat(ModelFile.fromBytes(changed)).isEqualTo(LEAF);
            } catch (ModelFileException refusal) {
                assertThat(refusal).hasMessageStartingWith("cannot load");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '`',
            value = {
                "{'kind': 'model', 'version': 99}; newer release",
                "{'kind': 'model', 'version': 1}; is missing",
                "{'kind': 'model'}; no version",
                "{'kind': 'model', 'version': 0}; below 1",
                "{'kind': 'no name!', 'version': 1}; damaged",
                "{'kind': 'k', 'version': 1, 'arrays': {'a': 'b.npy'}}; b.npy is missing",
                "{'kind': 'k', 'version': 1, 'numbers': {'a': 'x'}}; a number is expected",
                "{'kind': 'k', 'version': 99999999999}; damaged",
                "[; a part is expected"
            })
    void aDamagedIndexIsRefused(String root, String message) throws IOException {
        assertRefused(zipped(index(root), ArrayFilesTest.npy("|u1", false, "1, 1", "01")), message);
    }

    @Test
    void newerOversizedAndForeignFilesAreRefused() throws IOException {
        byte[] array = ArrayFilesTest.npy("|u1", false, "1, 1", "01");
        assertRefused(zipped("{'format': 'koopman-model', 'formatVersion': 2}", array), "format version 2");
        assertRefused(zipped(index("{'children': {'c': [".repeat(250)), array), "nested");
        assertRefused(zipped(index("{}"), ArrayFilesTest.npy("<f8", true, "1000000, 1000000", "")), "16 GiB");
        assertRefused(zipped(index("{}"), ArrayFilesTest.npy("<f8", true, "5000, 5000", "")), "cut short");
        assertRefused(file("model.kpm", "p,q¶1,2"), "not a model file");
        assertRefused(folder.resolve("absent/model.kpm"), "no such file");
    }
}
