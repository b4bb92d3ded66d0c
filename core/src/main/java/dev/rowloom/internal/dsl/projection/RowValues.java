package dev.rowloom.internal.dsl.projection;

import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.reflect.FunctionTargets;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.projection.Projection;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/** The values of a {@code row(..)}, waiting for their constructor. */
public final class RowValues {

    private final List<Selection> fields;

    public RowValues(Selectable<?>... values) {
        Selection[] selections = new Selection[values.length];
        for (int i = 0; i < values.length; i++) {
            selections[i] = Unwrap.selection(values[i]);
        }
        this.fields = Lists.freeze(selections);
    }

    public <R> Projection<R> to(Serializable constructor) {
        Target target = FunctionTargets.of(Objects.requireNonNull(constructor, "constructor"), fields.size());
        return Selected.of(new Selection.Composite(target, constructor, fields, null));
    }
}
