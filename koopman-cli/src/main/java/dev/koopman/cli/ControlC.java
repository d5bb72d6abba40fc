package dev.koopman.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Supplier;

/**
 * Turns Ctrl-C into an interrupt. A shutdown hook would not do: others run beside it, and delete the data's temporary
 * files. {@code sun.misc.Signal} is reached by reflection because javac's warning about it cannot be suppressed.
 */
final class ControlC {
    private ControlC() {}

    /** Does work that answers an interrupt with a result. Before and after it, Ctrl-C ends the program as usual. */
    static <T> T interrupting(Supplier<T> work) {
        Runnable restore = install(Thread.currentThread());
        try {
            return work.get();
        } finally {
            restore.run();
            Thread.interrupted(); // It has been answered, and must not stop the result from being saved.
        }
    }

    /** Returns what puts the former handler back. */
    private static Runnable install(Thread thread) {
        try {
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Class<?> signal = Class.forName("sun.misc.Signal");
            Object before = handle(MethodHandleProxies.asInterfaceInstance(
                    handler,
                    MethodHandles.dropArguments(
                            MethodHandles.publicLookup()
                                    .findVirtual(Thread.class, "interrupt", MethodType.methodType(void.class))
                                    .bindTo(thread),
                            0,
                            signal)));
            return () -> {
                try {
                    handle(before);
                } catch (ReflectiveOperationException impossible) {
                    throw new LinkageError("the handler of Ctrl-C could be set, but not put back", impossible);
                }
            };
        } catch (ReflectiveOperationException unavailable) {
            return () -> {}; // As under -Xrs, where the JVM leaves signals alone.
        }
    }

    private static Object handle(Object handler) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        return signal.getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
                .invoke(null, signal.getConstructor(String.class).newInstance("INT"), handler);
    }
}
