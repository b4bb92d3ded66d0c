package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Slot;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds what the clauses after {@code group by} take from the rows: group keys, and other columns. */
public abstract class GroupedUses extends ScopedRewriter {

    private static final Set<Operator> CHAINS = EnumSet.of(Operator.CONCAT, Operator.AND, Operator.OR);

    private final Rows rows;
    private int subqueryDepth;
    private boolean inAggregate;

    protected GroupedUses(Rows rows) {
        this.rows = rows;
    }

    /** Returns what replaces a group key outside any aggregate. */
    protected Node key(Node key) {
        return key;
    }

    /** Returns what replaces a column of the grouped rows that is inside an aggregate, or is no key. */
    protected Node column(Column column, boolean aggregated) {
        return column;
    }

    @Override
    public SelectNode select(SelectNode select) {
        subqueryDepth++;
        SelectNode rewritten = super.select(select);
        subqueryDepth--;
        return rewritten;
    }

    @Override
    protected Scope scopeOfDerivedTable() {
        return scope();
    }

    @Override
    public Node node(Node node) {
        if (!inAggregate && !(node instanceof Slot) && rows.groupBy().contains(node) && isOfGroupedRows(node)) {
            return key(node);
        }
        if (!inAggregate && node instanceof Operation chain && CHAINS.contains(chain.operator())) {
            Operation nested = withKeyNested(chain);
            if (nested != null) {
                return node(nested);
            }
        }
        if (node instanceof Column column) {
            return isOfGroupedRows(column) && rows.declares(column.table()) ? column(column, inAggregate) : column;
        }
        boolean aggregateBefore = inAggregate;

        inAggregate |= subqueryDepth == 0 && Nodes.isAggregate(node);

        Node rewritten = super.node(node);
        inAggregate = aggregateBefore;

        return rewritten;
    }

    /** A chain is flat, so a key that is a shorter chain has lost its brackets in it. */
    private @Nullable Operation withKeyNested(Operation chain) {
        List<Node> parts = chain.operands();
        for (Node key : rows.groupBy()) {
            List<Node> own = key instanceof Operation shorter && shorter.operator() == chain.operator()
                    ? shorter.operands()
                    : parts;
            int start = own.size() < parts.size() ? Collections.indexOfSubList(parts, own) : -1;
            if (start >= 0) {
                return new Operation(
                        chain.operator(),
                        Lists.concat(
                                Lists.append(parts.subList(0, start), key),
                                parts.subList(start + own.size(), parts.size())),
                        chain.type());
            }
        }
        return null;
    }

    private boolean isOfGroupedRows(Node node) {
        List<Column> columns = Trees.freeColumns(node);
        return (subqueryDepth == 0 || !columns.isEmpty())
                && columns.stream().allMatch(column -> scope().find(column.table()) == null);
    }
}
