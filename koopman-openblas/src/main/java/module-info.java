import org.jspecify.annotations.NullMarked;

/**
 * The native linear-algebra backend. The jars that hold the native libraries go on the class path; on the module path
 * nothing requires them, so they need {@code --add-modules ALL-MODULE-PATH}, or their names.
 */
@NullMarked
module dev.koopman.openblas {
    requires static org.jspecify;
    requires dev.koopman.api;
    requires org.bytedeco.openblas;

    provides dev.koopman.api.matrix.BackendProvider with
            dev.koopman.openblas.OpenBlasBackend.Provider;
}
