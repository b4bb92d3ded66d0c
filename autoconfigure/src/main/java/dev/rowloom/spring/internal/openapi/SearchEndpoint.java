package dev.rowloom.spring.internal.openapi;

import com.fasterxml.jackson.annotation.JsonView;
import dev.rowloom.dynamic.Picked;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.spi.model.ProjectionModel;
import dev.rowloom.statement.CursorPage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * What the signature of a handler says of its search.
 *
 * @param returned every class in its return type
 * @param projection null if none was found
 */
record SearchEndpoint(
        List<Class<?>> returned,
        @Nullable JsonView view,
        @Nullable ProjectionModel projection) {

    static List<Class<?>> classesIn(ResolvableType type) {
        List<Class<?>> classes = new ArrayList<>();
        collect(type, classes);
        return classes;
    }

    private static void collect(ResolvableType type, List<Class<?>> classes) {
        Class<?> raw = type.resolve();
        // A bound can name its own type variable.
        if (raw != null && !classes.contains(raw)) {
            classes.add(raw);
            Stream.of(type.getGenerics()).forEach(argument -> collect(argument, classes));
        }
    }

    boolean givesPage() {
        return returned.contains(SearchPage.class);
    }

    /** Returns the class of the items of its page. */
    Class<?> item() {
        int place = returned.indexOf(SearchPage.class) + 1;
        return place < returned.size() ? returned.get(place) : Object.class;
    }

    boolean givesBarePicks() {
        return !givesPage() && givesProjected() && returned.contains(Picked.class);
    }

    boolean givesMapsByCursor() {
        return returned.contains(CursorPage.class) && returned.contains(Map.class);
    }

    /** Tells whether it is taken to call {@code executeSearch}, and not to export or to page in a way of its own. */
    boolean isShortForm() {
        return !givesPage()
                && (projection == null || returned.contains(CursorPage.class) || returned.contains(Map.class));
    }

    boolean givesProjected() {
        return projection != null && returned.contains(projection.type());
    }

    boolean picks() {
        return returned.contains(Picked.class) || isShortForm() || !(givesPage() || givesProjected());
    }
}
