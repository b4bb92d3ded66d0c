package dev.rowloom.testing;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs numbered tasks on four threads, however many cores there are, and fails if one does. */
public final class Threads {

    private Threads() {}

    public static void run(int tasks, IntConsumer task) {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            CompletableFuture.allOf(IntStream.range(0, tasks)
                            .mapToObj(i -> CompletableFuture.runAsync(() -> task.accept(i), threads))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            threads.shutdown();
        }
    }
}
