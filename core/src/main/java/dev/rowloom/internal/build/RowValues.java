package dev.rowloom.internal.build;

import java.util.Arrays;
import dev.rowloom.internal.reflect.FunctionTargets;
import java.util.List;
import dev.rowloom.internal.tree.Lists;
import java.util.Objects;
import dev.rowloom.projection.Projection;
import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.tree.Selection;
import java.io.Serializable;
import dev.rowloom.internal.tree.Target;
/** The values of a {@code row(..)}, waiting for their constructor. */
public final class RowValues {

    private final List<Selection> fields;

    public RowValues(Selectable<?>... values) {
        this.fields = Lists.map(Arrays.asList(values), Parts::selection);
    }

    public <R> Projection<R> to(Serializable constructor) {
        Target target = FunctionTargets.of(Objects.requireNonNull(constructor, "constructor"), fields.size());
        return Selected.of(new Selection.Composite(target, constructor, fields, null));
    }
}
