package dev.koopman.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.koopman.api.error.DataException;
import dev.koopman.io.disk.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Recorded timings, with all that is needed to measure them again. Its components are the keys of its JSON. */
record RecordedTimings(String date, Machine machine, Profile profile, double scale, List<Timing> timings) {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES);

    static RecordedTimings read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new DataException(file + " is not a file. Make a baseline with the command record.");
        }
        try {
            return JSON.readValue(file.toFile(), RecordedTimings.class);
        } catch (JsonProcessingException failure) {
            throw new DataException(file + " is not a baseline: " + failure.getOriginalMessage());
        }
    }

    void write(Path file) throws IOException {
        byte[] text = JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this);
        AtomicFile.write(file, out -> out.write(text));
    }
}
