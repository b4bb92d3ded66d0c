package dev.rowloom.internal.pipeline;

import dev.rowloom.internal.jdbc.Plan;
import dev.rowloom.internal.tree.ShapeKey;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Plans by shape, within a bound in bytes. A hit takes no lock. When the cache is full the oldest plan goes, unless it
 * was used since it was last looked at, so that a flood of new shapes does not push out the busy ones.
 */
final class PlanCache {

    private static final class Entry {
        final ShapeKey key;
        final long bytes;
        volatile Plan plan;
        volatile boolean used;

        Entry(ShapeKey key, Plan plan, long bytes) {
            this.key = key;
            this.plan = plan;
            this.bytes = bytes;
        }
    }

    private static final int BYTES_PER_ENTRY = 512;

    /** Readers and binders grow with the key, and take a few times its size. */
    private static final int KEY_SIZES_PER_ENTRY = 3;

    private final Map<ShapeKey, Entry> entries = new ConcurrentHashMap<>();
    private final Queue<Entry> byAge = new ArrayDeque<>();
    private final long maxBytes;
    private long bytes;

    PlanCache(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    @Nullable
    Plan get(ShapeKey key) {
        Entry entry = entries.get(key);
        if (entry == null) {
            return null;
        }
        if (!entry.used) {
            entry.used = true;
        }
        return entry.plan;
    }

    /** Puts a plan of about the same size in the place of a shape's. */
    void replace(ShapeKey key, Plan plan) {
        Entry entry = entries.get(key);
        if (entry != null) {
            entry.plan = plan;
        }
    }

    synchronized void put(ShapeKey key, Plan plan) {
        Entry added = new Entry(
                key.trimmed(),
                plan,
                BYTES_PER_ENTRY + KEY_SIZES_PER_ENTRY * key.bytes() + plan.sql().length());
        if (added.bytes > maxBytes || entries.putIfAbsent(added.key, added) != null) {
            return;
        }
        bytes += added.bytes;
        int reprieves = byAge.size();
        while (bytes > maxBytes) {
            Entry oldest = byAge.remove();
            if (oldest.used && reprieves-- > 0) {
                oldest.used = false;
                byAge.add(oldest);
            } else {
                entries.remove(oldest.key);
                bytes -= oldest.bytes;
            }
        }
        byAge.add(added);
    }
}
