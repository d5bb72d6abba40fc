package dev.koopman.bench;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.bench.jobs.Catalogue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what is measured, and for how long. */
final class Selection {
    @Option(names = "--only", split = ",", paramLabel = "NAME", description = "Benchmarks, or groups such as lift.")
    List<String> only = new ArrayList<>();

    @Option(names = "--backends", split = ",", paramLabel = "NAME", description = "Default: auto,ejml.")
    List<String> backends = new ArrayList<>();

    @Option(names = "--quick", description = "Few short iterations and, but for peers, a scale of 0.1.")
    boolean quick;

    @Option(names = "--scale", paramLabel = "X", description = "A factor on the size of the data.")
    @Nullable
    Double scale;

    @Option(names = "--plugin-path", paramLabel = "DIR", description = "Adds the jars in a folder.")
    List<Path> pluginPath = new ArrayList<>();

    Profile profile() {
        return quick ? Profile.QUICK : Profile.FULL;
    }

    double scaleOr(double usual) {
        if (scale != null && !(scale > 0 && scale <= 1000)) {
            throw new SpecException("--scale is " + scale + ", and must be above 0 and at most 1000");
        }
        return scale == null ? usual : scale;
    }

    Build build() throws IOException {
        Build build = Build.running();
        for (Path folder : pluginPath) {
            build = build.with(folder);
        }
        return build;
    }

    List<String> backends() {
        return backends.isEmpty() ? List.of(Case.AUTOMATIC, "ejml") : backends;
    }

    /** Returns those of the names that are asked for, and refuses a request that matches none. */
    List<String> among(List<String> names) {
        for (String wanted : only) {
            if (names.stream().noneMatch(name -> matches(name, wanted))) {
                throw new SpecException("unknown benchmark \"" + wanted + "\". " + Wording.alternatives(wanted, names));
            }
        }
        return names.stream()
                .filter(name -> only.isEmpty() || only.stream().anyMatch(wanted -> matches(name, wanted)))
                .toList();
    }

    List<Case> cases(List<String> names) {
        return among(names).stream()
                .flatMap(name -> (Catalogue.usesBackend(name) ? backends() : List.of(Case.AUTOMATIC))
                        .stream().map(backend -> new Case(name, backend)))
                .toList();
    }

    private static boolean matches(String name, String wanted) {
        return name.equals(wanted) || name.startsWith(wanted + "/");
    }
}
