package dev.rowloom.internal.plan;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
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
        return Witnesses.isSure(value, facts, table -> {
            Scope.Entry entry = scope.find(table);
            return entry == null ? null : entry.join();
        });
    }

    /** Returns a column that has a value exactly when a table has a row, and asks for a marker if there is none. */
    Column witnessOf(TableRef table) {
        JoinNode join = scope.get(table).join();
        List<Column> witnesses = Witnesses.of(join, facts);
        if (witnesses.isEmpty()) {
            scope.mark(table);
        }
        return witnesses.isEmpty() ? join.source().marker() : witnesses.get(0);
    }

    /** Does the same for each join of a {@link Nullness}. One inside a derived table is brought out of it. */
    List<Column> witnessesOf(Set<Object> joins) {
        return joins.stream()
                .sorted(Comparator.comparing(Object::toString))
                .map(this::witnessOfJoin)
                .toList();
    }

    private Column witnessOfJoin(Object join) {
        if (!(join instanceof Nullability.Inside inside)) {
            return witnessOf((TableRef) join);
        }
        TableRef table = inside.derived();
        SelectNode query = Witnesses.exporting(
                Objects.requireNonNull(scope.get(table).join().source().query()), inside.join(), facts, engine);
        if (query == null) {
            throw new QueryDefinitionException(
                    "It cannot tell when an object from " + table
                            + " is null, because each of its required columns can hold null. Select its table's key in it too.");
        }
        scope.extend(table, query);
        return Witnesses.lastColumn(table, query);
    }
}
