package dev.koopman.parquet;

import dev.koopman.api.format.DataFormat;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.testkit.DataFormatContract;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

class ParquetFormatContractTest extends DataFormatContract {
    private static final byte[] SIGNATURE = "PAR1".getBytes(StandardCharsets.US_ASCII);

    ParquetFormatContractTest() {
        super("parquet");
    }

    /** Writes one row group, with one plain page for each column. */
    @Override
    protected void write(DataFormat format, Matrix values, Path file) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(SIGNATURE);
        List<SchemaElement> schema =
                new ArrayList<>(List.of(new SchemaElement("root").setNum_children(values.columns())));
        List<ColumnChunk> chunks = new ArrayList<>();
        int rows = values.rows();
        int bytes = Double.BYTES * rows;
        for (int column = 0; column < values.columns(); column++) {
            int start = out.size();
            Util.writePageHeader(
                    new PageHeader(PageType.DATA_PAGE, bytes, bytes)
                            .setData_page_header(new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                    out);
            ByteBuffer page = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
            page.asDoubleBuffer().put(values.column(column));
            out.write(page.array());
            String name = "x" + column;
            int size = out.size() - start;
            schema.add(new SchemaElement(name).setType(Type.DOUBLE).setRepetition_type(FieldRepetitionType.REQUIRED));
            chunks.add(new ColumnChunk(start)
                    .setMeta_data(new ColumnMetaData(
                            Type.DOUBLE,
                            List.of(Encoding.PLAIN),
                            List.of(name),
                            CompressionCodec.UNCOMPRESSED,
                            rows,
                            size,
                            size,
                            start)));
        }
        int footer = out.size();
        Util.writeFileMetaData(new FileMetaData(1, schema, rows, List.of(new RowGroup(chunks, footer, rows))), out);
        out.write(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(out.size() - footer)
                .array());
        out.write(SIGNATURE);
        Files.write(file, out.toByteArray());
    }
}
