package dev.koopman.tests.modules;

import java.util.function.Supplier;

/** Runs work with another set of providers. */
public final class Loaders {
    private Loaders() {}

    public static <T> T within(ClassLoader loader, Supplier<T> work) {
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            return work.get();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
