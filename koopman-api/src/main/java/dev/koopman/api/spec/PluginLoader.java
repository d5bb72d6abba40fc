package dev.koopman.api.spec;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Loads the plugins in some folders. {@link Registry#current()} offers their algorithms to a thread whose context class
 * loader this is, and {@link Registry#warnings()} names the jars that could not be used.
 *
 * <pre>{@code
 * Thread.currentThread().setContextClassLoader(PluginLoader.of(List.of(Path.of("plugins"))));
 * }</pre>
 *
 * <p>A plugin is code, and runs with all the rights of the application. Close the loader only when no model that uses a
 * plugin is needed any more.
 */
public final class PluginLoader extends URLClassLoader {
    /** What a build leaves beside the jar itself. */
    private static final Pattern BY_PRODUCT = Pattern.compile("original-.*|.*-(sources|javadoc|tests)\\.jar");

    static {
        registerAsParallelCapable();
    }

    private final List<Warning> warnings;

    private PluginLoader(List<URL> jars, List<Warning> warnings) {
        super("plugins", jars.toArray(URL[]::new), Registry.parentOfPlugins());
        this.warnings = List.copyOf(warnings);
    }

    /**
     * Returns a loader of the jars that lie directly in these folders, on top of the thread's context class loader. A
     * path may also be one jar. A build's {@code target} folder will do: its jars of sources, Javadoc and tests are
     * passed over.
     *
     * @throws SpecException if a path does not exist, or two different jars hold the same provider
     */
    public static PluginLoader of(List<Path> paths) {
        List<Warning> warnings = new ArrayList<>();
        Set<Path> jars = new LinkedHashSet<>();
        for (Path path : paths) {
            List<Path> found = jarsAt(path);
            if (found.isEmpty()) {
                warnings.add(new Warning(
                        "no-plugins",
                        "the plugin folder " + path + " holds no jar. Name the folder that the jar lies in."));
            }
            found.forEach(jar -> jars.add(jar.toAbsolutePath().normalize()));
        }
        List<URL> usable = new ArrayList<>();
        Map<String, Path> owners = new HashMap<>();
        Map<Path, Boolean> unlisted = new LinkedHashMap<>();
        for (Path jar : jars) {
            try {
                List<String> providers = providersIn(jar);
                claim(providers, jar, owners);
                if (providers.isEmpty()) {
                    unlisted.put(jar, holdsProvider(jar));
                }
                usable.add(jar.toUri().toURL());
            } catch (IOException | SecurityException failure) {
                warnings.add(Discovery.warning(
                        jar + " is damaged or cannot be read, and was left out: " + failure.getMessage()));
            }
        }
        // Beside a plugin, a jar that lists nothing is most often a library that the plugin needs.
        unlisted.forEach((jar, holdsProvider) -> {
            if (holdsProvider || owners.isEmpty()) {
                warnings.add(new Warning(
                        "no-plugins",
                        jar
                                + " offers no algorithm, since it lists no provider. Name each provider class in a file such as "
                                + Discovery.SERVICES
                                + "dev.koopman.api.lifting.ObservablesProvider; module-info alone is not read."));
            }
        });
        return new PluginLoader(usable, warnings);
    }

    /** Returns what went wrong with the jars of this loader and of those below it. */
    static List<Warning> warningsOf(ClassLoader loader) {
        List<Warning> all = new ArrayList<>();
        for (ClassLoader each = loader; each != null; each = each.getParent()) {
            if (each instanceof PluginLoader plugins) {
                all.addAll(0, plugins.warnings);
            }
        }
        return all;
    }

    private static List<Path> jarsAt(Path path) {
        if (Files.isRegularFile(path)) {
            return List.of(path);
        }
        if (!Files.isDirectory(path)) {
            throw new SpecException("the plugin folder " + path + " does not exist");
        }
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file -> {
                        String name = String.valueOf(file.getFileName());
                        return name.endsWith(".jar")
                                && !BY_PRODUCT.matcher(name).matches();
                    })
                    .sorted()
                    .toList();
        } catch (IOException failure) {
            throw new SpecException("the plugin folder " + path + " cannot be read: " + failure, failure);
        }
    }

    /** A class loader would take the first of two versions of a plugin without a word, so that is refused here. */
    private static void claim(List<String> providers, Path jar, Map<String, Path> owners) throws IOException {
        for (String provider : providers) {
            Path other = owners.putIfAbsent(provider, jar);
            if (other != null && Files.mismatch(other, jar) >= 0) {
                throw new SpecException("two jars hold the provider " + provider + ": " + other + " and " + jar
                        + ". Remove one of them.");
            }
        }
    }

    private static List<String> providersIn(Path jar) throws IOException {
        List<String> providers = new ArrayList<>();
        try (JarFile file = new JarFile(jar.toFile())) {
            file.getManifest(); // Every class of the jar fails to load if this does.
            for (JarEntry entry : Collections.list(file.entries())) {
                if (entry.getName().startsWith(Discovery.SERVICES + "dev.koopman.")) {
                    try (InputStream listing = file.getInputStream(entry)) {
                        providers.addAll(Discovery.entries(listing));
                    }
                }
            }
        }
        return providers;
    }

    /** Returns whether a jar has a class that is named like a provider, and refers to Koopman. It loads no class. */
    private static boolean holdsProvider(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            for (JarEntry entry : Collections.list(file.entries())) {
                if (entry.getName().endsWith("Provider.class")
                        && !entry.getName().startsWith("dev/koopman/")) {
                    try (InputStream code = file.getInputStream(entry)) {
                        if (new String(code.readAllBytes(), StandardCharsets.ISO_8859_1).contains("dev/koopman/api/")) {
                            return true;
                        }
                    }
                }
            }
        }
        return false;
    }
}
