package dev.rowloom.internal.plan.support;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.Collection;
import java.util.function.Function;

/** Replaces the columns of some tables, except where a subquery declares that table again. */
public class ReplaceColumns extends ScopedRewriter {

    private final Collection<TableRef> tables;
    private final Function<Column, Node> replacement;

    public ReplaceColumns(Collection<TableRef> tables, Function<Column, Node> replacement) {
        this.tables = tables;
        this.replacement = replacement;
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Column column && isReplaced(column.table())) {
            return replacement.apply(column);
        }
        if (node instanceof Operation test
                && (test.operator() == Operator.AMONG || test.operator() == Operator.LINKED)
                && test.operands().get(0) instanceof TableMention tested
                && isReplaced(tested.table())) {
            // It needs only the table's columns, once it can no longer become a join.
            return node(new Operation(test.operator(), Lists.replace(test.operands(), 0, Literal.NULL), test.type()));
        }
        if (node instanceof TableMention mention && isReplaced(mention.table())) {
            throw new UnsupportedFeatureException("A fragment names the whole table " + mention.table()
                    + ", which has to move into a subquery here. Pass the fragment that table's columns instead.");
        }
        return super.node(node);
    }

    @Override
    protected final Scope scopeOfDerivedTable() {
        return scope();
    }

    private boolean isReplaced(TableRef table) {
        return tables.contains(table) && scope().find(table) == null;
    }
}
