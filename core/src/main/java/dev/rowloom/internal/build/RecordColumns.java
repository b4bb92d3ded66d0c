package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.reflect.ClassTargets;
import dev.rowloom.internal.reflect.InstanceFields;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ColumnValues;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.table.Table;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Matches the components of users' objects to the columns of one table, by the names that {@code into} uses. */
final class RecordColumns {

    private record Match(Field component, Column column) {}

    /** @param written the matches whose column can be set */
    private record Layout(
            List<Match> matches, List<Match> written, Set<Column> columns, Map<BitSet, Set<Column>> subsets) {

        /** Rows that leave out the same columns share one set, so that a long insert need not compare them. */
        Set<Column> without(BitSet left) {
            return subsets.computeIfAbsent(left, places -> {
                Set<Column> rest = new LinkedHashSet<>(columns);
                places.stream().forEach(place -> rest.remove(written.get(place).column));
                return Collections.unmodifiableSet(rest);
            });
        }
    }

    private final Table<?> table;
    private final TableRef ref;
    private final Map<Class<?>, Layout> known = new HashMap<>();

    RecordColumns(Table<?> table) {
        this.table = table;
        this.ref = Parts.table(table);
    }

    /** Returns the value that an object has for each of its columns. */
    Map<Column, @Nullable Object> valuesOf(Object record) {
        Map<Column, @Nullable Object> values = new LinkedHashMap<>();
        for (Match match : layoutOf(record).matches) {
            values.put(match.column, read(match, record));
        }
        return values;
    }

    private Layout layoutOf(@Nullable Object record) {
        if (record == null) {
            throw new QueryDefinitionException("A record for " + ref + " is null. Leave it out.");
        }
        Layout layout = known.get(record.getClass());
        if (layout == null) {
            List<Match> matches = match(record.getClass());
            Map<Column, Match> written = new LinkedHashMap<>();
            matches.stream()
                    .filter(match -> match.column.role() != Column.Role.COMPUTED)
                    .forEach(match -> written.put(match.column, match));
            layout = new Layout(
                    matches,
                    List.copyOf(written.values()),
                    Collections.unmodifiableSet(written.keySet()),
                    new HashMap<>());
            known.put(record.getClass(), layout);
        }
        return layout;
    }

    private static @Nullable Object read(Match match, Object record) {
        Object given = InstanceFields.read(match.component, record);
        Object value = given instanceof Optional<?> optional ? optional.orElse(null) : given;
        Class<?> wanted = match.column.type().javaType();
        if (value != null && !wanted.isInstance(value)) {
            throw new QueryDefinitionException("The component \"" + match.component.getName() + "\" of "
                    + record.getClass().getSimpleName() + " is of type "
                    + value.getClass().getSimpleName() + ", but " + match.column + " takes " + wanted.getSimpleName()
                    + ". Change it, or set the columns yourself.");
        }
        return value;
    }

    /** Leaves out what the database is to fill: a computed column, a required one with no value, and a generated key of 0. */
    Map<Column, Node> newRow(Object record) {
        Layout layout = layoutOf(record);
        Node[] values = new Node[layout.written.size()];
        int count = 0;
        BitSet left = null;
        for (int i = 0; i < values.length; i++) {
            Match match = layout.written.get(i);
            Column column = match.column;
            Object given = read(match, record);
            Value value = given != null || column.type().optional() ? Values.of(given, column.type()) : null;
            if (value == null
                    || (column.role() == Column.Role.GENERATED_KEY
                            && value.stored() instanceof Number key
                            && key.longValue() == 0)) {
                left = left == null ? new BitSet() : left;
                left.set(i);
            } else {
                values[count++] = value;
            }
        }
        return left == null
                ? new ColumnValues(layout.columns, Lists.freeze(values))
                : new ColumnValues(layout.without(left), Lists.freeze(Arrays.copyOf(values, count)));
    }

    List<Map<Column, Node>> newRows(Collection<?> records) {
        return records.stream().map(this::newRow).toList();
    }

    private List<Match> match(Class<?> type) {
        if (type.getName().startsWith("java.")) {
            throw new QueryDefinitionException("A " + type.getSimpleName() + " is no record for " + ref
                    + ". Give a record, a class with one constructor or a bean, or set the columns yourself.");
        }
        List<String> names = Lists.map(ref.columns(), column -> Names.camelCase(column.name()));
        return Lists.map(ClassTargets.of(type).components(), component -> {
            String name = component.name();
            Field field = InstanceFields.find(type, name);
            Node column = names.contains(name)
                    ? ref.columns().get(names.indexOf(name))
                    : InstanceFields.valueOf(table, name) instanceof Expr<?> declared ? Parts.node(declared) : null;
            if (field == null || !(column instanceof Column own) || !own.table().equals(ref)) {
                throw new QueryDefinitionException("The component \"" + name + "\" of " + type.getSimpleName()
                        + " has no " + (field == null ? "field of its name" : "column")
                        + ", so it would be lost. The columns of " + ref + " are " + names
                        + ". Rename it, or set the columns yourself.");
            }
            return new Match(field, own);
        });
    }
}
