package dev.koopman.analytics.folds;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * Remembers results up to a total size, and forgets first those that were used longest ago. The newest always stays.
 * Safe to share between threads, which compute outside its lock.
 *
 * @param <K> what a result depends on
 * @param <V> the results
 */
public final class LruCache<K, V> {
    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final long capacity;
    private final ToLongFunction<V> size;
    private long used;

    public LruCache(long capacity, ToLongFunction<V> size) {
        this.capacity = capacity;
        this.size = size;
    }

    public V get(K key, Supplier<V> compute) {
        synchronized (this) {
            V known = entries.get(key);
            if (known != null) {
                return known;
            }
        }
        V value = compute.get();
        keep(key, value);
        return value;
    }

    private synchronized void keep(K key, V value) {
        used += entries.put(key, value) == null ? size.applyAsLong(value) : 0;
        Iterator<V> oldest = entries.values().iterator();
        while (used > capacity && entries.size() > 1) {
            used -= size.applyAsLong(oldest.next());
            oldest.remove();
        }
    }
}
