package dev.rowloom.internal.resource.definition;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What a resource says about writes, beside the options of its fields. */
public record WritePermissions(Set<Allowed> allowed, Map<Column, Supplier<Node>> presets, List<Check> checks) {

    static final WritePermissions NONE = new WritePermissions(Set.of(), Map.of(), List.of());

    /** What clients may do. */
    public enum Allowed {
        CREATE,
        CLIENT_IDS,
        DELETE
    }

    /** A test of the values that are written to a column. */
    public record Check(Column column, Predicate<Object> test, String message) {}

    public boolean allows(Allowed action) {
        return allowed.contains(action);
    }

    /** Tells whether a column needs a value that neither the database nor the resource gives it. */
    public boolean leavesEmpty(Column column) {
        return column.needsValue() && !presets.containsKey(column);
    }

    WritePermissions allowing(Allowed action) {
        Set<Allowed> more = EnumSet.of(action);
        more.addAll(allowed);
        return new WritePermissions(Set.copyOf(more), presets, checks);
    }

    WritePermissions withPreset(Column column, Supplier<Node> value) {
        Map<Column, Supplier<Node>> more = new LinkedHashMap<>(presets);
        more.put(column, value);
        return new WritePermissions(allowed, Collections.unmodifiableMap(more), checks);
    }

    WritePermissions withoutPresets(Predicate<Column> columns) {
        Map<Column, Supplier<Node>> rest = new LinkedHashMap<>(presets);
        rest.keySet().removeIf(columns);
        return new WritePermissions(allowed, Collections.unmodifiableMap(rest), checks);
    }

    WritePermissions withCheck(Check check) {
        return new WritePermissions(allowed, presets, Lists.append(checks, check));
    }
}
