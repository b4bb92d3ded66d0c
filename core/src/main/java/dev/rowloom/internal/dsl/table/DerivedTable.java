package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.Expression;
import dev.rowloom.internal.dsl.projection.Selected;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.table.Derived;
import java.util.List;

/** A query that serves as a table. */
public record DerivedTable<R>(TableRef ref, SelectNode query) implements Derived<R> {

    public static <R> Derived<R> of(TableRef.Origin origin, String name, SelectNode query) {
        Unwrap.unlocked(query);
        return new DerivedTable<>(TableRef.derived(origin, Names.require(name, "name of a subquery"), query), query);
    }

    @Override
    public <E extends Expr<?>> E get(E selected) {
        Column column = DerivedColumns.find(ref, Unwrap.node(selected));
        if (column == null) {
            List<String> fields = Lists.map(SelectedField.of(query.selection()), SelectedField::name);
            String wanted =
                    Marked.unwrap(Unwrap.node(selected)) instanceof Column other ? other.toString() : "that expression";
            throw new QueryDefinitionException("The query " + ref + " does not select " + wanted
                    + ". Pass the expression of one of its fields, which are: " + String.join(", ", fields) + ".");
        }
        return Expression.like(selected, markedLike(Unwrap.node(selected), column));
    }

    private static Node markedLike(Node model, Column column) {
        boolean stated = model instanceof Marked marked && marked.mark() != Marked.Mark.FOLLOWS_ARGUMENTS;
        return stated ? new Marked(column, ((Marked) model).mark()) : column;
    }

    @Override
    public Selectable<R> row() {
        return Selected.of(new Selection.DerivedRow(new TableMention(ref)));
    }

    @Override
    public Derived<R> as(String alias) {
        return new DerivedTable<>(new TableRef(ref.identity().as(Names.require(alias, "alias")), null, query), query);
    }
}
