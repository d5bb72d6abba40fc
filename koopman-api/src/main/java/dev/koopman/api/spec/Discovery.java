package dev.koopman.api.spec;

import dev.koopman.api.error.Warning;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;

/** Makes the providers of one service, and traces each that fails to its jar. */
final class Discovery<P> {
    static final String SERVICES = "META-INF/services/";

    /** Ends a search in which the class loader fails in the same way for ever. */
    private static final int MAX_FAILURES = 1000;

    private final Class<P> service;
    private final ClassLoader loader;
    private final List<P> providers = new ArrayList<>();
    private final Set<Warning> warnings = new LinkedHashSet<>();

    Discovery(Class<P> service, ClassLoader loader) {
        this.service = service;
        this.loader = loader;
        Discovery.class.getModule().addUses(service);
        Iterator<ServiceLoader.Provider<P>> entries =
                ServiceLoader.load(service, loader).stream().iterator();
        List<Throwable> unnamed = new ArrayList<>();
        while (unnamed.size() < MAX_FAILURES) {
            try {
                if (!entries.hasNext()) {
                    break;
                }
                instantiate(entries.next());
            } catch (ServiceConfigurationError | LinkageError | SecurityException failure) {
                unnamed.add(failure);
            }
        }
        if (!unnamed.isEmpty() && !traceListings()) {
            unnamed.forEach(failure -> warnings.add(warning("a provider failed to load: " + reason(failure))));
        }
    }

    List<P> providers() {
        return providers;
    }

    Set<Warning> warnings() {
        return warnings;
    }

    static Warning warning(String message) {
        return new Warning("plugin-failed", message);
    }

    /** Returns the lines of a file such as those of {@code META-INF/services}, without comments and blank ones. */
    static List<String> entries(InputStream listing) throws IOException {
        return new String(listing.readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(name -> !name.isEmpty())
                .toList();
    }

    private void instantiate(ServiceLoader.Provider<P> entry) {
        try {
            providers.add(entry.get());
        } catch (ServiceConfigurationError | LinkageError failure) {
            report(ClassOrigins.of(entry.type()), entry.type().getName(), reason(failure));
        }
    }

    /**
     * {@link ServiceLoader} does not say whose class it could not load, so this tries each listed class again. Returns
     * whether it found a fault.
     */
    private boolean traceListings() {
        int before = warnings.size();
        try {
            for (URL listing : Collections.list(loader.getResources(SERVICES + service.getName()))) {
                URLConnection connection = listing.openConnection();
                connection.setUseCaches(false);
                try (InputStream text = connection.getInputStream()) {
                    entries(text).forEach(name -> trace(ClassOrigins.of(listing), name));
                }
            }
        } catch (IOException unreadable) {
            return false;
        }
        return warnings.size() > before;
    }

    private void trace(String origin, String name) {
        try {
            Class<?> type = Class.forName(name, false, loader);
            if (!service.isAssignableFrom(type)) {
                report(origin, name, "it does not extend " + service.getSimpleName());
            } else if (Arrays.stream(type.getConstructors()).allMatch(each -> each.getParameterCount() > 0)) {
                report(origin, name, "it has no public constructor without arguments");
            }
        } catch (ClassNotFoundException missing) {
            report(
                    origin,
                    name,
                    "META-INF/services lists it, but there is no such class (a nested one is Outer$Inner)");
        } catch (LinkageError | SecurityException failure) {
            report(origin, name, reason(failure));
        }
    }

    private void report(String origin, String name, String reason) {
        warnings.add(warning(origin + ": the provider " + name + " failed to load: " + reason));
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null
                && (failure instanceof ServiceConfigurationError || failure instanceof ExceptionInInitializerError)) {
            return reason(cause);
        }
        if (failure instanceof UnsupportedClassVersionError) {
            int running = Runtime.version().feature();
            return "it was built for a newer Java than this one, " + running + ". Build it with --release " + running
                    + ", or run a newer Java";
        }
        if (failure instanceof NoClassDefFoundError && cause instanceof ClassNotFoundException) {
            return "it needs the class " + cause.getMessage() + ". Put the jar that holds it beside the plugin";
        }
        return failure instanceof ServiceConfigurationError ? String.valueOf(failure.getMessage()) : failure.toString();
    }
}
