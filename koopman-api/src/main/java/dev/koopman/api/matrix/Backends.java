package dev.koopman.api.matrix;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The backends that a class loader offers. Each is loaded when it is first needed, and only once. */
final class Backends {
    private static final String AUTOMATIC = "auto";
    private static final String FROM_ENVIRONMENT = Objects.requireNonNullElse(System.getenv("KOOPMAN_BACKEND"), "");

    /** Spares each small product the registry's locks. */
    private static volatile SoftReference<@Nullable Backends> latest = new SoftReference<>(null);

    private final @Nullable ClassLoader loader;
    private final List<Candidate> candidates = new ArrayList<>();

    private Backends(@Nullable ClassLoader loader) {
        this.loader = loader;
        for (BackendProvider provider : Registry.current().providers(BackendProvider.class)) {
            candidates.add(new Candidate(provider));
        }
    }

    static Backends current() {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        Backends backends = latest.get();
        if (backends == null || !Objects.equals(backends.loader, loader)) {
            backends = new Backends(loader);
            latest = new SoftReference<>(backends);
        }
        return backends;
    }

    LinearAlgebra standard() {
        String property = System.getProperty("koopman.backend", "");
        String name = (property.isBlank() ? FROM_ENVIRONMENT : property).strip();
        return named(name.isEmpty() ? AUTOMATIC : name);
    }

    LinearAlgebra named(String name) {
        if (candidates.isEmpty()) {
            throw new SpecException("there is no linear-algebra backend. Add the artifact dev.koopman:koopman-linalg.");
        }
        if (name.equals(AUTOMATIC)) {
            return new LinearAlgebra(new ChoiceBySize(this));
        }
        for (Candidate candidate : candidates) {
            if (candidate.provider.name().equals(name)) {
                return LinearAlgebra.of(candidate.load());
            }
        }
        List<String> names = Stream.concat(
                        Stream.of(AUTOMATIC), candidates.stream().map(candidate -> candidate.provider.name()))
                .toList();
        String help = Registry.current()
                .advice(BackendProvider.class, name)
                .orElseGet(() -> Wording.alternatives(name, names));
        throw new SpecException("unknown backend \"" + name + "\". " + help);
    }

    /** Returns the first backend of the wanted kind that loads, or else of the other kind, and reports the failures. */
    Backend preferring(boolean wantsNative, Consumer<Warning> warnings) {
        List<String> failures = new ArrayList<>();
        for (boolean isNative : new boolean[] {wantsNative, !wantsNative}) {
            for (Candidate candidate : candidates) {
                if (candidate.provider.isNative() != isNative) {
                    continue;
                }
                try {
                    Backend backend = candidate.load();
                    for (String failure : failures) {
                        warnings.accept(new Warning(
                                "backend-unavailable", failure + ". The work went on with " + backend.name() + "."));
                    }
                    return backend;
                } catch (SpecException failure) {
                    failures.add(failure.getMessage());
                }
            }
        }
        throw new SpecException(
                String.join("; ", failures) + ". Add the artifact dev.koopman:koopman-linalg, which runs everywhere.");
    }

    private static final class Candidate {
        private final BackendProvider provider;
        private volatile @Nullable Backend backend;
        private @Nullable Throwable failure;

        Candidate(BackendProvider provider) {
            this.provider = provider;
        }

        Backend load() {
            Backend loaded = backend;
            return loaded != null ? loaded : loadOnce();
        }

        private synchronized Backend loadOnce() {
            if (backend == null && failure == null) {
                try {
                    backend = provider.create(new Spec.Call(provider.name(), Map.of()));
                } catch (RuntimeException | LinkageError thrown) {
                    failure = thrown;
                }
            }
            if (failure != null) {
                throw new SpecException(
                        "the backend " + provider.name() + " did not load (" + firstClause(failure) + ")", failure);
            }
            return Objects.requireNonNull(backend);
        }

        /** A missing library's error goes on to list every folder that was searched. The cause keeps the whole. */
        private static String firstClause(Throwable failure) {
            return failure.toString().replaceFirst("(?s)( in java\\.library\\.path|\\R).*", "");
        }
    }
}
