package dev.koopman.nn;

import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.pytorch.engine.PtEngine;
import ai.djl.pytorch.jni.JniUtils;
import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.nn.Nndmd.Device;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/** The device and the threads of one fit. Closing it frees every tensor that is left. */
final class BatchExecutor implements AutoCloseable {
    private final NDManager manager;
    private final ExecutorService pool;
    private final int threads;

    private BatchExecutor(NDManager manager, int threads) {
        this.manager = manager;
        this.threads = threads;
        this.pool = Executors.newFixedThreadPool(threads, work -> {
            Thread thread = new Thread(work, "koopman-nn");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Starts DJL, if this is the first fit. */
    static BatchExecutor start(Device device, int threads) {
        Engine engine;
        try {
            engine = Engine.getEngine(PtEngine.ENGINE_NAME);
        } catch (EngineException | IllegalArgumentException failure) {
            throw DjlDefaults.notLoaded(failure);
        }
        if (device != Device.CPU && engine.getGpuCount() > 0) {
            return new BatchExecutor(engine.newBaseManager(ai.djl.Device.gpu()), 1);
        }
        if (device == Device.GPU) {
            throw new SpecException("nndmd was asked for device=gpu, but PyTorch finds no GPU. It needs an NVIDIA"
                    + " driver, libtorch " + DjlDefaults.VERSION + " for CUDA 12.8 in PYTORCH_LIBRARY_PATH, and a"
                    + " libcudart.so, without a version in its name, on the library path; or use device=cpu.");
        }
        return new BatchExecutor(engine.newBaseManager(ai.djl.Device.cpu()), threads);
    }

    NDManager manager() {
        return manager;
    }

    /**
     * Works on the items in parallel, and hands the results over in order on the calling thread. The tensors that the
     * work makes are freed as it ends, and nothing is still running when this returns or throws.
     */
    <T, R> void map(List<T> items, Function<T, R> work, Consumer<R> results) {
        Queue<CompletableFuture<R>> running = new ArrayDeque<>();
        try {
            for (T item : items) {
                Progress.checkInterrupt();
                running.add(CompletableFuture.supplyAsync(() -> scoped(work, item), pool));
                if (running.size() > 2 * threads) {
                    results.accept(running.remove().join());
                }
            }
            while (!running.isEmpty()) {
                results.accept(running.remove().join());
            }
        } catch (CompletionException failure) {
            Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
            if (cause instanceof Error error) {
                throw error;
            }
            throw new NumericalException("PyTorch failed while training: " + cause.getMessage(), cause);
        } finally {
            running.forEach(future -> future.handle((result, failure) -> true).join());
        }
    }

    private static <T, R> R scoped(Function<T, R> work, T item) {
        // A new thread takes up PyTorch's thread limit when it first asks for it.
        JniUtils.getNumThreads();
        try (NDScope scope = new NDScope()) {
            scope.suppressNotUsedWarning();
            return work.apply(item);
        }
    }

    @Override
    public void close() {
        pool.shutdown();
        manager.close();
    }
}
