package dev.rowloom.internal.dsl.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.reflect.ClassTargets;
import dev.rowloom.internal.reflect.InstanceFields;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.projection.Into;
import dev.rowloom.table.Table;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A projection whose components are matched by name. */
public final class IntoProjection<R> extends Projected<R> implements Into<R> {

    private final Target target;
    private final Map<String, Selection> fed;
    private final Set<String> ignored;
    private final Supplier<String> available;
    private final @Nullable Node rowOf;

    private final UnaryOperator<Selection> around;

    private IntoProjection(
            Target target,
            Map<String, Selection> fed,
            Set<String> ignored,
            Supplier<String> available,
            @Nullable Node rowOf,
            UnaryOperator<Selection> around) {
        this.ignored = ignored;
        this.around = around;
        this.target = target;
        this.fed = fed;
        this.available = available;
        this.rowOf = rowOf;
    }

    public static <R> Into<R> of(Table<?> table, Class<R> type) {
        TableRef ref = Unwrap.table(table);
        List<Column> columns = ref.columns();
        List<String> names = Lists.map(columns, column -> Names.camelCase(column.name()));
        Function<String, @Nullable Selection> byName = name -> {
            if (names.contains(name)) {
                return new Selection.Leaf(columns.get(names.indexOf(name)));
            }
            return InstanceFields.valueOf(table, name) instanceof Selected<?> field ? field.selection() : null;
        };
        return of(
                type,
                byName,
                () -> "The columns of " + ref + " are " + names,
                new TableMention(ref),
                UnaryOperator.identity());
    }

    static <R> Into<R> of(
            Class<R> type,
            Function<String, @Nullable Selection> byName,
            Supplier<String> available,
            @Nullable Node rowOf,
            UnaryOperator<Selection> around) {
        Set<String> optional = ClassTargets.optionalNames(type);
        Target target = optional.isEmpty()
                ? ClassTargets.of(type)
                : ClassTargets.of(
                        type,
                        optional.stream()
                                .filter(name -> byName.apply(name) != null)
                                .collect(Collectors.toSet()),
                        Set.of());
        Map<String, Selection> fed = new HashMap<>();
        for (Target.Component component : target.components()) {
            Selection value = byName.apply(component.name());
            if (value != null) {
                boolean wrap = component.type() == Optional.class && !(value instanceof Selection.Wrapped);
                fed.put(
                        component.name(),
                        wrap ? new Selection.Wrapped(value, Selection.Wrapped.Step.TO_OPTIONAL, null) : value);
            }
        }
        return new IntoProjection<>(target, fed, Set.of(), available, rowOf, around);
    }

    @Override
    public Into<R> with(String name, Selectable<?> value) {
        requireProperty(name);
        Map<String, Selection> more = new HashMap<>(fed);
        more.put(name, Unwrap.selection(value));
        Set<String> fewer = new HashSet<>(ignored);
        fewer.remove(name);
        return changed(more, fewer);
    }

    @Override
    public Into<R> ignoring(String... names) {
        Set<String> more = new HashSet<>(ignored);
        for (String name : names) {
            requireProperty(name);
            more.add(name);
        }
        return changed(fed, more);
    }

    private Into<R> changed(Map<String, Selection> values, Set<String> skipped) {
        return new IntoProjection<>(
                ClassTargets.of(target.type(), values.keySet(), skipped), values, skipped, available, rowOf, around);
    }

    private void requireProperty(String name) {
        Set<String> components =
                new LinkedHashSet<>(Lists.map(ClassTargets.of(target.type()).components(), Target.Component::name));
        components.addAll(ClassTargets.optionalNames(target.type()));
        if (!components.contains(name)) {
            throw new QueryDefinitionException(target.type().getSimpleName() + " has no component \"" + name
                    + "\". Use one of: " + String.join(", ", components) + ".");
        }
    }

    @Override
    public Selection selection() {
        if (target.components().isEmpty() && !target.type().isRecord()) {
            throw new QueryDefinitionException(
                    "Nothing feeds any property of " + target.type().getSimpleName() + ". " + available.get()
                            + ". Rename them, or add with(name, value).");
        }
        return around.apply(
                new Selection.Composite(target, null, Lists.map(target.components(), this::valueOf), rowOf));
    }

    private Selection valueOf(Target.Component component) {
        Selection value = fed.get(component.name());
        if (value == null) {
            throw new QueryDefinitionException("Nothing feeds the component \"" + component.name() + "\" of "
                    + target.type().getSimpleName() + ". " + available.get() + ". Rename the component, or add with(\""
                    + component.name() + "\", value), or leave it out with ignoring(..).");
        }
        return value;
    }
}
