package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;

/** Puts another table in place of each, wherever it is declared or used. */
public abstract class ReplaceTables extends Rewriter {

    protected abstract TableRef replacementOf(TableRef table);

    @Override
    public final SourceNode source(SourceNode source) {
        return super.source(source).withTable(replacementOf(source.table()));
    }

    @Override
    public final Node node(Node node) {
        if (node instanceof Column column) {
            return column.of(replacementOf(column.table()));
        }
        return node instanceof TableMention mention
                ? new TableMention(replacementOf(mention.table()))
                : super.node(node);
    }
}
