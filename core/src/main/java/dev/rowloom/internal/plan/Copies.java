package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives the tables of a query new identities, so that they can join a query which may have the same ones. */
final class Copies extends Rewriter {

    private final Map<TableRef, TableRef> copies = new HashMap<>();

    private Copies(List<TableRef> tables) {
        tables.forEach(table -> copies.put(table, table.copy()));
    }

    static SelectNode of(SelectNode query) {
        return new Copies(query.rows().tables()).select(query);
    }

    @Override
    public SourceNode source(SourceNode source) {
        return super.source(source).withTable(copyOf(source.table()));
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Column column) {
            return column.of(copyOf(column.table()));
        }
        return node instanceof TableMention mention ? new TableMention(copyOf(mention.table())) : super.node(node);
    }

    private TableRef copyOf(TableRef table) {
        return copies.getOrDefault(table, table);
    }
}
