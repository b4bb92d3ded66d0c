package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.reflect.InstanceFields;
import dev.rowloom.internal.reflect.WrittenProperties;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.RowBlock;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Matches the components of users' objects to the columns of one table, by the names that {@code into} uses. */
public final class RecordColumns {

    private record Match(String name, WrittenProperties.Reader reader, Column column, Class<?> javaType) {}

    private final Table<?> table;
    private final TableRef ref;
    private final List<String> ignored;
    private final Map<Class<?>, List<Match>> known = new HashMap<>();

    public RecordColumns(Table<?> table) {
        this(table, List.of());
    }

    RecordColumns(Table<?> table, List<String> ignored) {
        this.ignored = ignored;
        this.table = table;
        this.ref = Unwrap.table(table);
    }

    /** Returns the value that an object has for each of its columns. */
    public Map<Column, @Nullable Object> valuesOf(Object record) {
        Map<Column, @Nullable Object> values = new LinkedHashMap<>();
        for (Match match : matchesOf(record)) {
            values.put(match.column, read(match, record));
        }
        return values;
    }

    /** Returns the columns that need a value, and that each of the records has a component for. */
    List<Column> requiredOf(Collection<?> records) {
        List<Column> required = new ArrayList<>(ref.columns());
        required.removeIf(column -> !column.needsValue());
        records.stream()
                .map(record -> Objects.requireNonNull(known.get(record.getClass())))
                .forEach(matches ->
                        required.removeIf(column -> matches.stream().noneMatch(match -> match.column.equals(column))));
        return required;
    }

    Map<Column, Node> newRow(Object record) {
        Map<Column, Node> row = new LinkedHashMap<>();
        for (Match match : matchesOf(record)) {
            Object cell = cellOf(match, record);
            if (cell != null) {
                row.put(match.column, RowBlock.valueOf(cell, match.column.type()));
            }
        }
        return row;
    }

    List<Map<Column, Node>> newRows(Collection<?> records) {
        Object[] all = records.toArray();
        RowBlock block = all.length < 2 ? null : blockOf(all);
        return block == null ? Lists.map(Arrays.asList(all), this::newRow) : block.new ByColumn();
    }

    /** Returns null unless the records have one class, and set the same columns. */
    private @Nullable RowBlock blockOf(Object[] records) {
        Match[] matches = matchesOf(records[0]).toArray(new Match[0]);
        boolean[] sets = new boolean[matches.length];
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < matches.length; i++) {
            sets[i] = cellOf(matches[i], records[0]) != null;
            if (sets[i]) {
                columns.add(matches[i].column);
            }
        }
        if (columns.isEmpty() || Set.copyOf(columns).size() < columns.size()) {
            return null;
        }
        List<Object> cells = new ArrayList<>(Math.multiplyExact(records.length, columns.size()));
        for (Object record : records) {
            if (record == null || record.getClass() != records[0].getClass()) {
                return null;
            }
            for (int i = 0; i < matches.length; i++) {
                Object cell = cellOf(matches[i], record);
                if (sets[i] != (cell != null)) {
                    return null;
                }
                if (cell != null) {
                    cells.add(cell);
                }
            }
        }
        return new RowBlock(List.copyOf(columns), cells);
    }

    /** Returns null for what the database is to fill: a computed column, a required one with no value, and a generated key of 0. */
    private static @Nullable Object cellOf(Match match, Object record) {
        Column column = match.column;
        Object given = read(match, record);
        if (column.role() == Column.Role.COMPUTED
                || (given == null && !column.type().optional())) {
            return null;
        }
        Object cell = RowBlock.cellOf(given, column.type());
        return column.role() == Column.Role.GENERATED_KEY
                        && RowBlock.storedIn(cell) instanceof Number key
                        && key.longValue() == 0
                ? null
                : cell;
    }

    private static @Nullable Object read(Match match, Object record) {
        Object given = match.reader.read(record);
        Object value = given instanceof Optional<?> optional ? optional.orElse(null) : given;
        if (value != null && !match.javaType.isInstance(value)) {
            throw new QueryDefinitionException("The component \"" + match.name + "\" of "
                    + record.getClass().getSimpleName() + " is of type "
                    + value.getClass().getSimpleName() + ", but " + match.column + " takes "
                    + match.javaType.getSimpleName() + ". Change it, or set the columns yourself.");
        }
        return value;
    }

    private List<Match> matchesOf(@Nullable Object record) {
        if (record == null) {
            throw new QueryDefinitionException("A record for " + ref + " is null. Leave it out.");
        }
        return known.computeIfAbsent(record.getClass(), this::match);
    }

    private List<Match> match(Class<?> type) {
        if (type.getName().startsWith("java.")) {
            throw new QueryDefinitionException("A " + type.getSimpleName() + " is no record for " + ref
                    + ". Give a record, a class with one constructor or a bean, or set the columns yourself.");
        }
        List<String> names = Lists.map(ref.columns(), column -> Names.camelCase(column.name()));
        WrittenProperties properties = WrittenProperties.of(type);
        List<String> all = Lists.concat(properties.required(), properties.optional());
        for (String name : ignored) {
            if (!all.contains(name)) {
                throw new QueryDefinitionException(type.getSimpleName() + " has no component \"" + name
                        + "\" to ignore. Use one of: " + String.join(", ", all) + ".");
            }
        }
        List<Match> matches = new ArrayList<>();
        for (String name : notIgnored(properties.required())) {
            Column column = columnOf(name, names);
            if (column == null) {
                throw new QueryDefinitionException(
                        "The component \"" + name + "\" of " + type.getSimpleName()
                                + " has no column, so it would be lost. The columns of " + ref + " are " + names
                                + ". Rename it, or set the columns yourself. A write can leave it out with ignoring(..), before the record.");
            }
            matches.add(new Match(
                    name, properties.reader(name), column, column.type().javaType()));
        }
        for (String name : notIgnored(properties.optional())) {
            Column column = columnOf(name, names);
            if (column != null && matches.stream().noneMatch(match -> match.column.equals(column))) {
                matches.add(new Match(
                        name, properties.reader(name), column, column.type().javaType()));
            }
        }
        if (matches.isEmpty() && !type.isRecord()) {
            throw new QueryDefinitionException("No property of " + type.getSimpleName() + " has a column. Those of "
                    + ref + " are " + names + ". Rename them, or set the columns yourself.");
        }
        return matches;
    }

    private List<String> notIgnored(List<String> properties) {
        return properties.stream().filter(name -> !ignored.contains(name)).toList();
    }

    private @Nullable Column columnOf(String name, List<String> names) {
        Node column = names.contains(name)
                ? ref.columns().get(names.indexOf(name))
                : InstanceFields.valueOf(table, name) instanceof Expr<?> declared ? Unwrap.node(declared) : null;
        return column instanceof Column own && own.table().equals(ref) ? own : null;
    }
}
