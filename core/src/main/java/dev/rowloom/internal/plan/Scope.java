package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableRef;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tables that an expression can use: those of its own query, then those of the queries around it. */
final class Scope {

    /**
     * A table in scope.
     *
     * @param anchor the left-joined table whose match decides whether this one has a row, or null if it always has
     */
    record Entry(JoinNode join, @Nullable TableRef anchor) {

        /** Returns the outputs of a derived table that has been flattened. */
        Selection.Flat flat() {
            return Objects.requireNonNull(join.source().query()).flat();
        }
    }

    private final @Nullable Scope outer;
    private final Map<TableRef, Entry> entries = new LinkedHashMap<>();

    Scope(@Nullable Scope outer) {
        this.outer = outer;
    }

    void add(JoinNode join) {
        TableRef table = join.table();
        TableRef anchor = switch (join.type()) {
            case FROM, INNER -> null;
            case LEFT -> table;
            case LEFT_TOTAL -> {
                Entry owner = find(Objects.requireNonNull(table.relation()).owner());
                yield owner == null ? table : owner.anchor;
            }
        };
        entries.put(table, new Entry(join, anchor));
    }

    @Nullable
    Entry findHere(TableRef table) {
        return entries.get(table);
    }

    @Nullable
    Entry find(TableRef table) {
        Entry entry = entries.get(table);
        return entry != null || outer == null ? entry : outer.find(table);
    }

    /** Returns a table that {@link CheckScopes} has found to be in scope. */
    Entry get(TableRef table) {
        return Objects.requireNonNull(find(table));
    }

    List<TableRef> tables() {
        return Lists.concat(List.copyOf(entries.keySet()), outer == null ? List.<TableRef>of() : outer.tables());
    }
}
