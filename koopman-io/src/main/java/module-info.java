import org.jspecify.annotations.NullMarked;

/** Data files and model files. */
@NullMarked
@SuppressWarnings("module") // The targets of qualified exports are built later.
module dev.koopman.io {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires ch.randelshofer.fastdoubleparser;
    requires com.fasterxml.jackson.core;
    requires io.jhdf;
    requires us.hebi.matlab.mat.mfl.core;

    // jHDF needs these, and as an automatic module cannot ask for them.
    requires com.ning.compress.lzf;
    requires org.apache.commons.lang3;
    requires org.slf4j;

    exports dev.koopman.io;
    exports dev.koopman.io.disk to
            dev.koopman.cli;
    exports dev.koopman.io.library to
            dev.koopman.parquet,
            dev.koopman.xlsx;

    provides dev.koopman.api.format.DataFormatProvider with
            dev.koopman.io.text.TextFormat.Provider,
            dev.koopman.io.text.LvmFormat.Provider,
            dev.koopman.io.text.XvgFormat.Provider,
            dev.koopman.io.array.NpyFormat.Provider,
            dev.koopman.io.array.NpzFormat.Provider,
            dev.koopman.io.array.MatFormat.Provider,
            dev.koopman.io.array.NetcdfFormat.Provider,
            dev.koopman.io.array.hdf5.Hdf5Format.Provider;
}
