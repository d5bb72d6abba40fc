package dev.koopman.api.spec;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.stream.Collectors;

/**
 * The algorithms that {@link ServiceLoader} finds, by service and name. A service is named by its provider class, such
 * as {@code RegressorProvider.class}. Safe to share between threads.
 */
public final class Registry {
    private static final Map<ClassLoader, SoftReference<Registry>> BY_LOADER = new WeakHashMap<>();

    private final ClassLoader loader;
    private final Map<Class<?>, List<Provider<?>>> found = new HashMap<>();
    private final List<Warning> warnings;

    private Registry(ClassLoader loader) {
        this.loader = loader;
        this.warnings = PluginLoader.warningsOf(loader);
    }

    /** Returns the registry of the thread's context class loader. To add plugins, set a {@link PluginLoader}. */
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

    static ClassLoader contextLoader() {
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
        Discovery<P> discovery = new Discovery<>(service, loader);
        discovery.warnings().stream().filter(each -> !warnings.contains(each)).forEach(warnings::add);
        Map<String, Provider<?>> byName = new TreeMap<>();
        for (Provider<?> provider : discovery.providers()) {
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
