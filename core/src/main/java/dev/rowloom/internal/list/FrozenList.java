package dev.rowloom.internal.list;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.RandomAccess;

/** A list over an array that nothing else holds. The JDK's own would copy the array, or wrap a list that wraps it. */
final class FrozenList<T> extends AbstractList<T> implements RandomAccess {

    private final Object[] elements;

    FrozenList(Object[] elements) {
        this.elements = elements;
    }

    @Override
    @SuppressWarnings("unchecked") // Lists has filled the array with Ts
    public T get(int index) {
        return (T) elements[index];
    }

    @Override
    public int size() {
        return elements.length;
    }

    @Override
    public Object[] toArray() {
        return Arrays.copyOf(elements, elements.length, Object[].class);
    }
}
