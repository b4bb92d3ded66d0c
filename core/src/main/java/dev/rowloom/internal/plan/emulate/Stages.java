package dev.rowloom.internal.plan.emulate;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Exports;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Window;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first joins of a query, while an emulation adds to them and moves them into derived tables. Expressions can be
 * given in terms of any earlier stage.
 */
final class Stages {

    private record Sealed(Exports exports, Rows rows, Rewriter redirect) {}

    private final List<Sealed> sealed = new ArrayList<>();
    private Exports next = new Exports("stage");
    private Rows rows;

    Stages(Rows start) {
        this.rows = start;
    }

    void join(JoinNode given) {
        JoinNode join = given;
        for (Sealed stage : sealed) {
            join = join.rewrite(stage.redirect);
        }
        rows = rows.withJoins(Lists.append(rows.joins(), join));
    }

    void filter(Node condition) {
        rows = rows.andWhere(current(condition));
    }

    boolean isFiltered() {
        return rows.where() != Skipped.CONDITION;
    }

    /** Returns the column that holds an expression after the next {@link #seal}. */
    Node compute(Node expression) {
        return next.of(current(expression));
    }

    /** Returns what tells the rows so far apart. If nothing does, it numbers them. */
    List<Node> key() {
        List<Node> key = UniqueKeys.of(rows.joins());
        if (key != null) {
            return key;
        }
        List<Node> number = next.key(List.of(Window.rowNumber(List.of(), List.of())));
        seal();
        return number;
    }

    /** Moves the rows so far into a derived table. */
    void seal() {
        List<Node> key = UniqueKeys.of(rows.joins());
        if (key != null && next.table().primaryKey().isEmpty()) {
            next.key(key);
        }
        sealed.add(new Sealed(next, rows, next.redirect(rows.tables())));
        rows = Rows.from(SourceNode.of(next.table()));
        next = new Exports("stage");
    }

    /**
     * Returns the whole query.
     *
     * @param rest the query with only its later joins
     */
    SelectNode finish(SelectNode rest, DerivedTables derived, String feature) {
        SelectNode later = rest;
        for (Sealed stage : sealed) {
            later = later.rewrite(stage.redirect);
        }
        SourceNode first = null;
        for (Sealed stage : sealed) {
            SelectNode inner = DerivedTables.query(startingWith(first, stage.rows), stage.exports.nodes());
            // Merged into the next, a stage would compute its values again for each later row.
            first = derived.source(stage.exports.table(), DerivedTables.materialized(inner), feature);
        }
        List<JoinNode> joins =
                Lists.concat(startingWith(first, rows).joins(), later.rows().joins());
        return later.withRows(later.rows().withJoins(joins).andWhere(rows.where()));
    }

    private static Rows startingWith(@Nullable SourceNode first, Rows rows) {
        return first == null ? rows : rows.withJoins(Lists.replace(rows.joins(), 0, JoinNode.from(first)));
    }

    private Node current(Node expression) {
        Node node = expression;
        for (Sealed stage : sealed) {
            node = stage.redirect.node(node);
        }
        return node;
    }
}
