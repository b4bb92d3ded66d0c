package dev.rowloom.internal.tree;

import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** A map from instances to numbers, which scans an array while it is small, as it is for most statements. */
final class IdentityNumbers {

    static final int ABSENT = -1;
    private static final int SCANNED = 32;

    private Object[] keys = new Object[SCANNED / 4];
    private int[] numbers = new int[SCANNED / 4];
    private int size;
    private @Nullable IdentityHashMap<Object, Integer> overflow;

    int get(Object key) {
        for (int i = 0; i < size; i++) {
            if (keys[i] == key) {
                return numbers[i];
            }
        }
        return overflow == null ? ABSENT : overflow.getOrDefault(key, ABSENT);
    }

    void put(Object key, int number) {
        if (size < SCANNED) {
            if (size == keys.length) {
                keys = Arrays.copyOf(keys, SCANNED);
                numbers = Arrays.copyOf(numbers, SCANNED);
            }
            keys[size] = key;
            numbers[size++] = number;
            return;
        }
        if (overflow == null) {
            overflow = new IdentityHashMap<>();
        }
        overflow.put(key, number);
    }
}
