package dev.rowloom.internal.save;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.WriteNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a record or a patch asks of one row. What it does not have stays as it is. */
final class Draft {

    /** Makes the new value of a JSON column from the stored one. */
    interface Merge {
        Node into(@Nullable Object stored);
    }

    final Level level;

    /** Its place in the input, such as {@code questions[2]}. */
    final String path;

    final Map<Column, Node> values = new LinkedHashMap<>();

    /** Further values for columns that two fields stand for, such as a foreign key and its target. */
    final List<WriteNode.Assignment> rivals = new ArrayList<>(0);

    /** The objects that are null. */
    final List<Part.Group> nulls = new ArrayList<>(0);

    /** The JSON columns that are patched. */
    final Map<Column, Merge> merges = new LinkedHashMap<>(0);

    /** The elements of each list that is given, by their level. Those of links are the targets. */
    final Map<Level, List<Draft>> lists = new HashMap<>(0);

    @Nullable
    Value version;

    Draft(Level level, String path) {
        this.level = level;
        this.path = path;
    }

    /** Takes the value of a field. */
    void put(Part.Cell cell, Value value) {
        Column column = cell.column();
        if (column.equals(level.version) && !level.key.contains(column)) {
            version = value;
        } else if (!isUnset(column, value)) {
            Node earlier = values.putIfAbsent(column, value);
            if (earlier != null) {
                rivals.add(new WriteNode.Assignment(column, value));
            }
        }
    }

    /** Tells whether a value leaves its column to the database, or to the tenant's filter. */
    private boolean isUnset(Column column, Value value) {
        return value.stored() == null
                ? column.isKey() || level.tenant.containsKey(column)
                : column.role() == Column.Role.GENERATED_KEY
                        && value.stored() instanceof Number key
                        && key.longValue() == 0;
    }

    /** Returns the stored value that it gives a column of its key, or null. */
    @Nullable
    Object keyValue(Column column) {
        return values.getOrDefault(column, level.tenant.get(column)) instanceof Value value ? value.stored() : null;
    }

    /** Returns this draft and all under it, but for the targets of links. */
    Stream<Draft> all() {
        return Stream.concat(
                Stream.of(this),
                lists.entrySet().stream()
                        .filter(list -> list.getKey().toParent != null)
                        .flatMap(list -> list.getValue().stream())
                        .flatMap(Draft::all));
    }

    String pathOf(Column column) {
        return Level.join(path, level.fields.getOrDefault(column, ""));
    }

    /** Refuses it for its key. The message has no value, since that may be a user's text. */
    InvalidQueryException wrongKey(String problem) {
        return Invalid.at(
                level.key.stream()
                        .filter(level.fields::containsKey)
                        .findFirst()
                        .map(this::pathOf)
                        .orElse(path),
                problem);
    }

    static Value valueOf(Part.Cell cell, @Nullable Object given) {
        return given == null ? new Value(null, null, cell.column().type()) : Values.of(given, cell.type());
    }
}
