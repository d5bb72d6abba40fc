package dev.koopman.io.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.io.text.NumberText;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** An export as one JSON object. A matrix is a list of rows, and a complex number is [re, im]. */
public record JsonExport(JsonGenerator json) implements ModelMatrices.Sink {
    public static void write(KoopmanModel model, OutputStream out) throws IOException {
        try (JsonGenerator json = generator(out)) {
            json.writeStartObject();
            ModelMatrices.describe(model, new JsonExport(json));
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    @Override
    public void text(String name, String value) throws IOException {
        json.writeStringField(name, value);
    }

    @Override
    public void texts(String name, List<String> values) throws IOException {
        json.writeFieldName(name);
        json.writeArray(values.toArray(String[]::new), 0, values.size());
    }

    @Override
    public void flag(String name, boolean value) throws IOException {
        json.writeBooleanField(name, value);
    }

    @Override
    public void number(String name, double value) throws IOException {
        json.writeFieldName(name);
        write(value);
    }

    @Override
    public void vector(String name, Matrix column) throws IOException {
        json.writeFieldName(name);
        row(column.transpose(), 0);
    }

    @Override
    public void matrix(String name, Matrix values) throws IOException {
        json.writeArrayFieldStart(name);
        for (int row = 0; row < values.rows(); row++) {
            row(values, row);
        }
        json.writeEndArray();
    }

    private void row(Matrix values, int row) throws IOException {
        json.writeStartArray();
        for (int column = 0; column < values.columns(); column++) {
            if (values.isComplex()) {
                json.writeStartArray();
                write(values.get(row, column));
                write(values.imag(row, column));
                json.writeEndArray();
            } else {
                write(values.get(row, column));
            }
        }
        json.writeEndArray();
    }

    private void write(double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumber(NumberText.format(value));
        } else {
            json.writeNull();
        }
    }

    private static JsonGenerator generator(OutputStream out) throws IOException {
        Separators separators =
                Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
        return new JsonFactory()
                .createGenerator(out)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .setPrettyPrinter(
                        new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
    }
}
