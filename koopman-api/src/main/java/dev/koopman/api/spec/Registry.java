package dev.koopman.api.spec;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The algorithms that {@link ServiceLoader} finds, by service and name. A service is named by its provider class, such
 * as {@code RegressorProvider.class}. Safe to share between threads.
 */
public final class Registry {
    private static final Map<ClassLoader, SoftReference<Registry>> BY_LOADER = new WeakHashMap<>();

    private final List<ClassLoader> loaders;
    private final Map<Class<?>, List<Provider<?>>> found = new HashMap<>();
    private final List<Warning> warnings;

    private Registry(ClassLoader context) {
        loaders = loadersFor(context);
        warnings = PluginLoader.warningsOf(context);
    }

    /**
     * Returns the registry of the thread's context class loader, and of the one that loaded Koopman. To add plugins, set
     * a {@link PluginLoader}.
     */
    public static Registry current() {
        ClassLoader loader = contextLoader();
        synchronized (BY_LOADER) {
            SoftReference<Registry> known = BY_LOADER.get(loader);
            Registry registry = known == null ? null : known.get();
            if (registry == null) {
                registry = new Registry(loader);
                BY_LOADER.put(loader, new SoftReference<>(registry));
            }
            return registry;
        }
    }

    /**
     * Returns a service's providers, sorted by name.
     *
     * @throws SpecException if two have one name
     */
    public synchronized <P extends Provider<?>> List<P> providers(Class<P> service) {
        List<Provider<?>> providers = found.get(service);
        if (providers == null) {
            providers = load(service);
            found.put(service, providers);
        }
        return providers.stream().map(service::cast).toList();
    }

    /** Returns the provider with this name, if there is one. */
    public <P extends Provider<?>> Optional<P> find(Class<P> service, String name) {
        return providers(service).stream()
                .filter(provider -> provider.name().equals(name))
                .findFirst();
    }

    /**
     * Returns the provider with this name.
     *
     * @throws SpecException if there is none, saying which artifact to add or offering the nearest names
     */
    public <P extends Provider<?>> P get(Class<P> service, String name) {
        return find(service, name).orElseThrow(() -> {
            List<String> names = providers(service).stream().map(Provider::name).toList();
            String wanted = nounOf(service) + " \"" + name + "\"";
            String problem = advice(service, name)
                    .map(advice -> "the module with the " + wanted + " is absent. " + advice)
                    .orElseGet(() -> "unknown " + wanted
                            + BuiltIns.serviceOf(name)
                                    .map(other -> ", which is of the kind " + nounOf(other))
                                    .orElse("")
                            + ". " + Wording.alternatives(name, names));
            return new SpecException(problem
                    + warnings().stream()
                            .map(warning -> " Note: " + warning.message())
                            .collect(Collectors.joining()));
        });
    }

    /**
     * For a name that one of Koopman's own modules offers, returns the sentence that says which artifact to add. It does
     * not look whether that module is present.
     */
    public Optional<String> advice(Class<? extends Provider<?>> service, String name) {
        return BuiltIns.advice(service, name);
    }

    /** Makes the algorithm that a spec names. */
    public <T> T create(Class<? extends Provider<T>> service, Spec spec) {
        if (!(spec instanceof Spec.Call call)) {
            throw new SpecException(
                    "\"" + spec + "\" names no " + nounOf(service) + ": write name or name(key=value, ...)");
        }
        return get(service, call.name()).create(call);
    }

    /**
     * Refuses a recipe that cannot use what the data holds, and names the service's algorithms that can.
     *
     * @throws DataException if one of the needed capabilities is not among the recipe's
     */
    public void requireCapabilities(Class<? extends Provider<?>> service, Recipe recipe, Set<Capability> needed) {
        for (Capability capability : needed) {
            if (!recipe.capabilities().contains(capability)) {
                List<String> able = providers(service).stream()
                        .filter(provider ->
                                provider.declaration().capabilities().containsAll(needed))
                        .map(Provider::name)
                        .toList();
                throw new DataException(recipe.spec() + " cannot use " + capability.description() + "."
                        + (able.isEmpty() ? "" : " These can take this data: " + Wording.list(able) + ".")
                        + (capability == Capability.UNEVEN_TIMES
                                ? " Or resample the data to an even step (--resample DT)."
                                : ""));
            }
        }
    }

    /** Returns the damaged plugin jars, and the providers that failed to load among the services asked for so far. */
    public synchronized List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the loader on top of which plugins find Koopman's classes. */
    static ClassLoader parentOfPlugins() {
        return loadersFor(contextLoader()).get(0);
    }

    /**
     * The threads of a shared pool or a container may have a context class loader that knows nothing of Koopman, or has
     * another copy of it. What that one offers could not be used here.
     */
    private static List<ClassLoader> loadersFor(ClassLoader context) {
        ClassLoader own = Registry.class.getClassLoader();
        try {
            if (Class.forName(Registry.class.getName(), false, context) != Registry.class) {
                return List.of(own);
            }
        } catch (ClassNotFoundException unknown) {
            return List.of(own);
        }
        boolean inherits = Stream.iterate(context, Objects::nonNull, ClassLoader::getParent)
                .anyMatch(each -> each.equals(own));
        return inherits ? List.of(context) : List.of(context, own);
    }

    private static ClassLoader contextLoader() {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        return context == null ? Registry.class.getClassLoader() : context;
    }

    /** Turns {@code ModeSelectorProvider} into "mode selector". */
    static String nounOf(Class<?> service) {
        return nounOf(service.getSimpleName());
    }

    private static String nounOf(String service) {
        return service.replaceFirst("Provider$", "")
                .replaceAll("(?<=.)(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT);
    }

    private <P extends Provider<?>> List<Provider<?>> load(Class<P> service) {
        Map<Class<?>, P> byClass = new LinkedHashMap<>();
        for (ClassLoader loader : loaders) {
            Discovery<P> discovery = new Discovery<>(service, loader);
            discovery.warnings().stream()
                    .filter(each -> !warnings.contains(each))
                    .forEach(warnings::add);
            discovery.providers().forEach(provider -> byClass.putIfAbsent(provider.getClass(), provider));
        }
        Map<String, Provider<?>> byName = new TreeMap<>();
        for (Provider<?> provider : byClass.values()) {
            Provider<?> other = byName.put(provider.name(), provider);
            if (other != null) {
                throw new SpecException("two providers offer the " + nounOf(service) + " \"" + provider.name() + "\": "
                        + describe(other) + " and " + describe(provider) + ". Remove one of them.");
            }
        }
        return List.copyOf(byName.values());
    }

    private static String describe(Provider<?> provider) {
        return provider.getClass().getName() + " in " + provider.origin();
    }
}
