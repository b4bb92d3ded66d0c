package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.reflect.ClassTargets;
import dev.rowloom.internal.reflect.InstanceFields;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.table.Table;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Matches the components of users' objects to the columns of one table, by the names that {@code into} uses. */
final class RecordColumns {

    private record Match(Field component, Column column) {}

    private final Table<?> table;
    private final TableRef ref;
    private final Map<Class<?>, List<Match>> known = new HashMap<>();

    RecordColumns(Table<?> table) {
        this.table = table;
        this.ref = Parts.table(table);
    }

    /** Returns the value that an object has for each of its columns. */
    Map<Column, @Nullable Object> valuesOf(@Nullable Object record) {
        if (record == null) {
            throw new QueryDefinitionException("A record for " + ref + " is null. Leave it out.");
        }
        Map<Column, @Nullable Object> values = new LinkedHashMap<>();
        for (Match match : known.computeIfAbsent(record.getClass(), this::match)) {
            Object given = InstanceFields.read(match.component, record);
            Object value = given instanceof Optional<?> optional ? optional.orElse(null) : given;
            Class<?> wanted = match.column.type().javaType();
            if (value != null && !wanted.isInstance(value)) {
                throw new QueryDefinitionException("The component \"" + match.component.getName() + "\" of "
                        + record.getClass().getSimpleName() + " is of type "
                        + value.getClass().getSimpleName() + ", but " + match.column + " takes "
                        + wanted.getSimpleName() + ". Change it, or set the columns yourself.");
            }
            values.put(match.column, value);
        }
        return values;
    }

    /** Leaves out what the database is to fill: a computed column, a required one with no value, and a generated key of 0. */
    Map<Column, Node> newRow(Object record) {
        Map<Column, Node> row = new LinkedHashMap<>();
        for (Map.Entry<Column, @Nullable Object> entry : valuesOf(record).entrySet()) {
            Column column = entry.getKey();
            if (column.role() != Column.Role.COMPUTED
                    && (entry.getValue() != null || column.type().optional())) {
                Value value = Values.of(entry.getValue(), column.type());
                if (column.role() != Column.Role.GENERATED_KEY
                        || !(value.stored() instanceof Number key && key.longValue() == 0)) {
                    row.put(column, value);
                }
            }
        }
        return row;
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
