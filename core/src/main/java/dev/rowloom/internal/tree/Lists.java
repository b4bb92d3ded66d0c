package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Unmodifiable copies with one change, without a stream on the path of each call. */
public final class Lists {

    private Lists() {}

    public static <T> List<T> append(List<? extends T> list, T last) {
        return concat(list, List.of(last));
    }

    public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
        if (first.isEmpty()) {
            return List.copyOf(second);
        }
        List<T> all = new ArrayList<>(first.size() + second.size());
        all.addAll(first);
        all.addAll(second);
        return Collections.unmodifiableList(all);
    }

    public static <T> List<T> replace(List<T> list, int index, T element) {
        List<T> copy = new ArrayList<>(list);
        copy.set(index, element);
        return Collections.unmodifiableList(copy);
    }

    public static <T, U> List<U> map(List<? extends T> list, Function<? super T, ? extends U> function) {
        List<U> mapped = new ArrayList<>(list.size());
        for (T element : list) {
            mapped.add(function.apply(element));
        }
        return Collections.unmodifiableList(mapped);
    }
}
