package dev.rowloom.internal.dsl.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.reflect.WrittenProperties;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes an {@code in} over several columns, from a projection of them and objects of that projection. */
final class ColumnsIn {

    private ColumnsIn() {}

    static Node test(Selection selection, Collection<?> objects) {
        List<SelectedField> fields = SelectedField.of(selection);
        List<Column> columns = Lists.map(fields, field -> {
            if (field.named()
                    && !field.path().isEmpty()
                    && Marked.unwrap(field.node()) instanceof Column column
                    && column.type().kind().isScalar()) {
                return column;
            }
            throw unfit();
        });
        if (columns.isEmpty() || isMapped(selection)) {
            throw unfit();
        }
        List<List<@Nullable Object>> keys = new ArrayList<>();
        for (Object object : objects) {
            List<@Nullable Object> key = new ArrayList<>();
            fields.forEach(field -> key.add(
                    Values.of(valueAt(object, field.path()), field.node().type())
                            .stored()));
            keys.add(key);
        }
        return Keys.among(columns, keys);
    }

    private static boolean isMapped(Selection selection) {
        return (selection instanceof Selection.Wrapped wrapped && wrapped.step() == Selection.Wrapped.Step.MAP)
                || selection.parts().stream().anyMatch(ColumnsIn::isMapped);
    }

    private static Object valueAt(@Nullable Object object, String path) {
        Object value = object;
        for (String step : path.split("\\.", -1)) {
            value = value == null ? null : WrittenProperties.valueOf(value, step);
        }
        if (value == null) {
            throw new QueryDefinitionException("An object of in(..) has null for \"" + path
                    + "\", which SQL never matches. Remove it, and add or(..) with isNull().");
        }
        return value;
    }

    private static QueryDefinitionException unfit() {
        return new QueryDefinitionException(
                "in(..) takes a projection whose fields are columns, and no expression, list, JSON or"
                        + " map(..). Make it with into(..), fields(), or to(..) and a record's constructor.");
    }
}
