package dev.rowloom.internal.list;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Unmodifiable copies with one change, without a stream on the path of each call. */
public final class Lists {

    private static final Object[] NOTHING = {};
    private static final int LONGEST_COPIED = 12;

    private Lists() {}

    public static <T> List<T> append(List<? extends T> list, T last) {
        return list.size() < LONGEST_COPIED ? concat(list, List.of(last)) : GrowingList.append(list, last);
    }

    public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
        if (first.isEmpty()) {
            return List.copyOf(second);
        }
        Object[] all = Arrays.copyOf(first.toArray(), first.size() + second.size(), Object[].class);
        System.arraycopy(second.toArray(), 0, all, first.size(), second.size());
        return new FrozenList<>(all);
    }

    public static <T> List<T> replace(List<T> list, int index, T element) {
        Object[] copy = list.toArray(new Object[0]);
        copy[index] = element;
        return new FrozenList<>(copy);
    }

    public static <T, U> List<U> map(List<? extends T> list, Function<? super T, ? extends U> function) {
        if (list.isEmpty()) {
            return new FrozenList<>(NOTHING);
        }
        Object[] mapped = new Object[list.size()];
        int index = 0;
        for (T element : list) {
            mapped[index++] = function.apply(element);
        }
        return new FrozenList<>(mapped);
    }

    /** Returns a list that maps an element each time it is read, and keeps none. */
    public static <T, U> List<U> view(List<? extends T> list, Function<? super T, ? extends U> function) {
        return new AbstractList<>() {
            @Override
            public U get(int index) {
                return function.apply(list.get(index));
            }

            @Override
            public int size() {
                return list.size();
            }
        };
    }

    /** Returns a list of the array itself, which its caller must then leave alone. */
    public static <T> List<T> freeze(T[] elements) {
        return new FrozenList<>(elements);
    }
}
