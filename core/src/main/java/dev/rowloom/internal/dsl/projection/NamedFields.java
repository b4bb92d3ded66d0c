package dev.rowloom.internal.dsl.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Into;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A projection that is read as a map. */
public final class NamedFields extends Projected<Map<String, @Nullable Object>> implements Fields {

    public static final Fields EMPTY = new NamedFields(List.of(), List.of(), null, UnaryOperator.identity());

    /** Later names are checked when the fields are used, since a check on each call would take quadratic time. */
    private static final int MOST_CHECKED_AT_ONCE = 32;

    private final List<String> names;
    private final List<Selection> values;
    private final @Nullable Object presenter;
    private final @Nullable Node rowOf;

    private final UnaryOperator<Selection> around;

    public NamedFields(
            List<String> names, List<Selection> values, @Nullable Node rowOf, UnaryOperator<Selection> around) {
        this(names, values, null, rowOf, around);
    }

    /** @param around adds, like the presenter, what a picked projection keeps of the whole */
    NamedFields(
            List<String> names,
            List<Selection> values,
            @Nullable Object presenter,
            @Nullable Node rowOf,
            UnaryOperator<Selection> around) {
        this.presenter = presenter;
        this.around = around;
        this.names = names;
        this.values = values;
        this.rowOf = rowOf;
    }

    @Override
    public Fields with(String name, Selectable<?> value) {
        if (Names.require(name, "name of a field").contains(".")) {
            throw new QueryDefinitionException("The field \"" + name
                    + "\" has a dot, which separates the steps of a path. Nest another fields() instead.");
        }
        if (names.size() < MOST_CHECKED_AT_ONCE && names.contains(name)) {
            throw repeated(name);
        }
        return new NamedFields(
                Lists.append(names, name), Lists.append(values, Unwrap.selection(value)), presenter, rowOf, around);
    }

    @Override
    public <R> Into<R> into(Class<R> type) {
        requireDistinctNames();
        Function<String, @Nullable Selection> byName =
                name -> names.contains(name) ? values.get(names.indexOf(name)) : null;
        return IntoProjection.of(type, byName, () -> "The fields are " + names, rowOf, around);
    }

    @Override
    public Selection selection() {
        requireDistinctNames();
        return around.apply(new Selection.Composite(Target.map(names), presenter, values, rowOf));
    }

    private void requireDistinctNames() {
        if (names.size() > MOST_CHECKED_AT_ONCE) {
            Set<String> seen = new HashSet<>(names.size() * 2);
            for (String name : names) {
                if (!seen.add(name)) {
                    throw repeated(name);
                }
            }
        }
    }

    private static QueryDefinitionException repeated(String name) {
        return new QueryDefinitionException(
                "There is already a field \"" + name + "\". Give the new one another name.");
    }
}
