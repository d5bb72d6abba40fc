package dev.koopman.io;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** An export as one JSON object. A matrix is a list of rows, and a complex number is [re, im]. */
record JsonExport(JsonGenerator json) implements ModelExport.Sink {
    static void write(KoopmanModel model, OutputStream out) throws IOException {
        try (JsonGenerator json = Json.generator(out)) {
            json.writeStartObject();
            ModelExport.describe(model, new JsonExport(json));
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
        Json.texts(json, values);
    }

    @Override
    public void flag(String name, boolean value) throws IOException {
        json.writeBooleanField(name, value);
    }

    @Override
    public void number(String name, double value) throws IOException {
        json.writeFieldName(name);
        Json.number(json, value);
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
                Json.number(json, values.get(row, column));
                Json.number(json, values.imag(row, column));
                json.writeEndArray();
            } else {
                Json.number(json, values.get(row, column));
            }
        }
        json.writeEndArray();
    }
}
