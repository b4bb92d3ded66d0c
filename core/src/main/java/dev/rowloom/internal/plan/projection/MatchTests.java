package dev.rowloom.internal.plan.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.support.MatchColumns;
import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.Scope;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.TableRef;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Gives the values that tell whether the outer joins of one query matched, where a required column is not sure to. */
record MatchTests(Scope scope, SchemaFacts facts, Engine engine) {

    boolean isSure(Node value) {
        return MatchColumns.isSure(value, facts, table -> {
            Scope.Entry entry = scope.find(table);
            return entry == null ? null : entry.join();
        });
    }

    /** Returns a column that has a value exactly when a table has a row, and asks for a marker if there is none. */
    Column matchColumnOf(TableRef table) {
        JoinNode join = scope.get(table).join();
        List<Column> matchColumns = MatchColumns.of(join, facts);
        if (matchColumns.isEmpty()) {
            scope.mark(table);
        }
        return matchColumns.isEmpty() ? join.source().marker() : matchColumns.get(0);
    }

    /** Does the same for each join of a {@link Nullness}. One inside a derived table is brought out of it. */
    List<Column> matchColumnsOf(Set<Object> joins) {
        return joins.stream()
                .sorted(Comparator.comparing(Object::toString))
                .map(this::matchColumnOfJoin)
                .toList();
    }

    private Column matchColumnOfJoin(Object join) {
        if (!(join instanceof Nullability.Inside inside)) {
            return matchColumnOf((TableRef) join);
        }
        TableRef table = inside.derived();
        SelectNode query = MatchColumns.exporting(
                Objects.requireNonNull(scope.get(table).join().source().query()), inside.join(), facts, engine);
        if (query == null) {
            throw new QueryDefinitionException(
                    "It cannot tell when an object from " + table
                            + " is null, because each of its required columns can hold null. Select its table's key in it too.");
        }
        scope.extend(table, query);
        return MatchColumns.lastColumn(table, query);
    }
}
