package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tables that an expression can use: those of its own query, then those of the queries around it. */
public final class Scope {

    /**
     * A table in scope.
     *
     * @param anchor the outer-joined table whose match decides whether this one has a row, or null if it always has
     */
    public record Entry(JoinNode join, @Nullable TableRef anchor) {

        /** Returns the outputs of a derived table that has been flattened. */
        public Selection.Flat flat() {
            return Objects.requireNonNull(join.source().query()).flat();
        }
    }

    private final @Nullable Scope outer;
    private final Map<TableRef, Entry> entries = new LinkedHashMap<>();
    private final Set<TableRef> marked = new HashSet<>();

    Scope(@Nullable Scope outer) {
        this.outer = outer;
    }

    void add(JoinNode join) {
        TableRef table = join.table();
        TableRef anchor = switch (join.type()) {
            case FROM, INNER, RIGHT, CROSS, CROSS_APPLY -> null;
            case LEFT, FULL, OUTER_APPLY -> table;
            case LEFT_TOTAL -> {
                Entry owner = find(Objects.requireNonNull(table.relation()).owner());
                yield owner == null ? table : owner.anchor;
            }
        };
        if (join.type().keepsUnmatchedRight()) {
            makeOptional();
        }
        entries.put(table, new Entry(join, anchor));
    }

    /** The tables that always had a row now have one together, or not at all. */
    private void makeOptional() {
        List<JoinNode> present = entries.values().stream()
                .filter(entry -> entry.anchor == null)
                .map(Entry::join)
                .toList();
        present.forEach(
                join -> entries.put(join.table(), new Entry(join, present.get(0).table())));
    }

    /** Asks the query that declares a table to give it a {@link SourceNode#marker()}. */
    public void mark(TableRef table) {
        if (entries.containsKey(table)) {
            marked.add(table);
        } else {
            Objects.requireNonNull(outer).mark(table);
        }
    }

    /** Gives a derived table a query that has further outputs after its own. */
    public void extend(TableRef table, SelectNode query) {
        Entry entry = entries.get(table);
        if (entry == null) {
            Objects.requireNonNull(outer).extend(table, query);
            return;
        }
        SourceNode source = entry.join.source();
        entries.put(table, new Entry(entry.join.withSource(source.withRows(query, source.withName())), entry.anchor));
    }

    /** Returns a join of this scope with what {@link #mark} and {@link #extend} have asked of it. */
    public JoinNode completed(JoinNode join) {
        SourceNode source = get(join.table()).join.source();
        return join.withSource(marked.contains(join.table()) ? source.withMarker() : source);
    }

    public @Nullable Entry find(TableRef table) {
        Entry entry = entries.get(table);
        return entry != null || outer == null ? entry : outer.find(table);
    }

    /** Returns a table that {@code CheckScopes} has found to be in scope. */
    public Entry get(TableRef table) {
        return Objects.requireNonNull(find(table));
    }

    /** Returns the column of a derived table under the name that planning has given it, and any other node as it is. */
    public Node resolved(Node node) {
        return node instanceof Column column && column.position() != Column.STORED
                ? get(column.table()).flat().outputs().get(column.position()).in(column.table(), column.position())
                : node;
    }

    public List<TableRef> tables() {
        return Lists.concat(List.copyOf(entries.keySet()), outer == null ? List.<TableRef>of() : outer.tables());
    }
}
