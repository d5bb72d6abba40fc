import org.jspecify.annotations.NullMarked;

/** Exchange of data with Apache Arrow, without copying, and Arrow files. */
@NullMarked
module dev.koopman.arrow {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires transitive org.apache.arrow.memory.core;
    requires transitive org.apache.arrow.vector;
    requires flatbuffers.java;
    requires org.apache.arrow.compression;
    requires org.apache.arrow.format;
    // Arrow looks for its allocator by name, so nothing else brings it into the module graph.
    requires org.apache.arrow.memory.unsafe;

    exports dev.koopman.arrow;

    provides dev.koopman.api.format.DataFormatProvider with
            dev.koopman.arrow.format.ArrowFormat.Provider;
}
