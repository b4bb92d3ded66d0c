package dev.rowloom.internal.list;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An immutable list that is cheap to append to, so that a chain of calls takes linear time. Lists share one array: the
 * first to append after a place takes it, and any other copies. So a list can keep alive what was first appended to it.
 */
final class GrowingList<T> extends AbstractList<T> implements RandomAccess {

    private final Object[] elements;
    private final int size;
    private final AtomicInteger taken;

    private GrowingList(Object[] elements, int size, AtomicInteger taken) {
        this.elements = elements;
        this.size = size;
        this.taken = taken;
    }

    static <T> List<T> append(List<? extends T> list, T last) {
        int size = list.size();
        if (list instanceof GrowingList<?> own
                && size < own.elements.length
                && own.taken.compareAndSet(size, size + 1)) {
            own.elements[size] = last;
            return new GrowingList<>(own.elements, size + 1, own.taken);
        }
        Object[] copy = list.toArray(new Object[2 * size + 1]);
        copy[size] = last;
        return new GrowingList<>(copy, size + 1, new AtomicInteger(size + 1));
    }

    @Override
    @SuppressWarnings("unchecked") // only Ts were appended
    public T get(int index) {
        return (T) elements[Objects.checkIndex(index, size)];
    }

    @Override
    public int size() {
        return size;
    }
}
