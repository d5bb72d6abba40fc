import org.jspecify.annotations.NullMarked;

/** Lets {@code DataFiles} read Parquet files. It exports nothing. */
@NullMarked
module dev.koopman.parquet {
    requires static org.jspecify;
    requires dev.koopman.api;
    requires dev.koopman.io;
    requires aircompressor;
    requires parquet.format.structures;

    // aircompressor needs this, and as an automatic module cannot ask for it.
    requires jdk.unsupported;

    provides dev.koopman.api.format.DataFormatProvider with
            dev.koopman.parquet.ParquetFormat.Provider;
}
