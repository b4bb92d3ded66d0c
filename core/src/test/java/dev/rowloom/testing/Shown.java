package dev.rowloom.testing;

import static dev.rowloom.Dsl.row;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.Selectable;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Results as short text: a record as (a, b), a list as [a, b] and a map as {k=v}. */
public final class Shown {

    private Shown() {}

    public static List<String> rows(Select<?> query) {
        return query.executeSelectMany().stream().map(Shown::text).toList();
    }

    public static void assertRows(Select<?> query, String... expected) {
        assertThat(rows(query)).as(() -> query.toSql().text()).containsExactly(expected);
    }

    public static void assertRowsInAnyOrder(Select<?> query, String... expected) {
        assertThat(rows(query)).as(() -> query.toSql().text()).containsExactlyInAnyOrder(expected);
    }

    public static String text(Object value) {
        if (value instanceof Record) {
            return Stream.of(value.getClass().getRecordComponents())
                    .map(component -> text(read(value, component)))
                    .collect(Collectors.joining(", ", "(", ")"));
        }
        return value instanceof List<?> list
                ? list.stream().map(Shown::text).toList().toString()
                : String.valueOf(value);
    }

    private static Object read(Object record, RecordComponent component) {
        try {
            var accessor = component.getAccessor();
            accessor.setAccessible(true);
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the values as one object with no names, which reads as (a, b). */
    public static <A, B> Projection<Two<A, B>> two(Selectable<A> a, Selectable<B> b) {
        return row(a, b).to(Two<A, B>::new);
    }

    public static <A, B, C> Projection<Three<A, B, C>> three(Selectable<A> a, Selectable<B> b, Selectable<C> c) {
        return row(a, b, c).to(Three<A, B, C>::new);
    }

    public record Two<A, B>(A a, B b) {}

    public record Three<A, B, C>(A a, B b, C c) {}
}
