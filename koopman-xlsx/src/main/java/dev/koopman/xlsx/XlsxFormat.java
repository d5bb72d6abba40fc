package dev.koopman.xlsx;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Excel's workbooks since 2007. Every program that reads data loads this class, so it names none of the library's. */
public final class XlsxFormat extends DeclaredRecipe implements DataFormat {
    private static final Declaration DECLARATION =
            Declaration.of("xlsx", "a sheet of an Excel workbook, by the rules of text tables");

    private XlsxFormat() {
        super(DECLARATION.defaults());
    }

    @Override
    public List<String> extensions() {
        return List.of("xlsx", "xlsm");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        String start = StandardCharsets.ISO_8859_1.decode(head.duplicate()).toString();
        // It is a zip, whose first entry differs from writer to writer. That entry's name starts at byte 30.
        return start.startsWith("PK\3\4")
                && Stream.of("[Content_Types].xml", "_rels/", "docProps/", "xl/")
                        .anyMatch(name -> start.startsWith(name, 30));
    }

    @Override
    public RawFile open(Path file) throws IOException {
        return XlsxWorkbook.open(file);
    }

    /** Offers {@code xlsx}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new XlsxFormat());
        }
    }
}
