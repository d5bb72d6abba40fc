package dev.koopman.parquet;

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

/** Apache Parquet. Every program that reads data loads this class, so it names none of the library's. */
public final class ParquetFormat extends DeclaredRecipe implements DataFormat {
    private static final Declaration DECLARATION = Declaration.of("parquet", "a Parquet file, one row group at a time");

    private ParquetFormat() {
        super(DECLARATION.defaults());
    }

    @Override
    public List<String> extensions() {
        return List.of("parquet");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        String start = StandardCharsets.ISO_8859_1.decode(head.duplicate()).toString();
        // A header in Thrift's encoding follows the signature, which tells it from a text that starts with PAR1.
        return start.startsWith("PAR1")
                && start.length() > 4
                && (start.charAt(4) == '\25' || extension.equals("parquet"));
    }

    @Override
    public RawFile open(Path file) throws IOException {
        // Otherwise SLF4J, which the library logs through, prints that it has no provider.
        System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
        return ParquetTable.open(file);
    }

    /** Offers {@code parquet}. */
    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, arguments -> new ParquetFormat());
        }
    }
}
