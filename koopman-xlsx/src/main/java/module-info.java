import org.jspecify.annotations.NullMarked;

/** Lets {@code DataFiles} read Excel workbooks. It exports nothing. */
@NullMarked
module dev.koopman.xlsx {
    requires static org.jspecify;
    requires dev.koopman.api;
    requires dev.koopman.io;
    requires org.dhatim.fastexcel.reader;

    provides dev.koopman.api.format.DataFormatProvider with
            dev.koopman.xlsx.XlsxFormat.Provider;
}
