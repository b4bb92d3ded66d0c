package dev.rowloom.internal.dsl;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.internal.dsl.expr.DefaultSortKey;
import dev.rowloom.internal.dsl.expr.Expression;
import dev.rowloom.internal.dsl.fragment.RawSql;
import dev.rowloom.internal.dsl.projection.Selected;
import dev.rowloom.internal.dsl.statement.SelectBuilder;
import dev.rowloom.internal.dsl.table.DerivedTable;
import dev.rowloom.internal.dsl.table.TableBase;
import dev.rowloom.internal.dsl.table.TableState;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Notes;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Excluded;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Source;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gets at the tree behind the public interfaces. */
public final class Unwrap {

    private Unwrap() {}

    /** Returns the implementation behind an interface that users do not implement. */
    public static <T> T own(@Nullable Object value, Class<T> implementation, String what) {
        if (implementation.isInstance(value)) {
            return implementation.cast(value);
        }
        throw new QueryDefinitionException(
                value == null
                        ? "The " + what
                                + " is null. If it is a constant, check that it is initialized before it is used."
                        : "The " + what + " must be made by Rowloom, and "
                                + value.getClass().getName() + " is not.");
    }

    /** Answers a call of {@code unwrap(wanted)} on something that offers one view. */
    public static <T, V> T view(Class<T> wanted, Class<V> offered, V view) {
        if (wanted != offered) {
            throw new IllegalArgumentException(
                    "unwrap(..) cannot give a " + wanted.getName() + ". Ask for " + offered.getName() + ".");
        }
        return wanted.cast(view);
    }

    public static Node node(@Nullable Expr<?> expression) {
        return own(expression, Expression.class, "expression").node();
    }

    public static List<Node> nodes(Collection<? extends Expr<?>> expressions) {
        return Lists.map(new ArrayList<>(expressions), Unwrap::node);
    }

    public static Selection selection(@Nullable Selectable<?> selectable) {
        return own(selectable, Selected.class, "selected value").selection();
    }

    public static Selectable<Object> selectable(Selection selection) {
        return Selected.of(selection);
    }

    public static <E extends Expr<?>> E excluded(E column) {
        if (!(node(column) instanceof Column own)) {
            throw new QueryDefinitionException("excluded(..) needs a column of the table that is inserted into.");
        }
        return Expression.like(column, new Excluded(own.name(), own.type()));
    }

    public static SortItem sort(@Nullable SortKey key) {
        return own(key, DefaultSortKey.class, "sort key").sort();
    }

    public static SelectNode query(@Nullable Select<?> select) {
        return unlocked(own(select, SelectBuilder.class, "subquery").node());
    }

    /** Returns a query that is to be a part of another statement. */
    public static SelectNode unlocked(SelectNode query) {
        if (query.extras().lock() != null) {
            throw new QueryDefinitionException(
                    "Query \"" + query.name()
                            + "\" locks rows, so it cannot be part of another statement. Run it first, in the same transaction.");
        }
        return query;
    }

    public static TableRef table(@Nullable Source source) {
        return source instanceof TableBase<?> table
                ? table.state.ref()
                : own(source, DerivedTable.class, "table").ref();
    }

    public static Node part(@Nullable SqlPart part) {
        if (part instanceof Expr<?> expression) {
            return node(expression);
        }
        if (part instanceof Source source) {
            return new TableMention(table(source));
        }
        if (part instanceof Select<?> select) {
            return Subquery.rows(query(select));
        }
        return part instanceof RawSql raw
                ? raw.node()
                : own(part, TableState.Placeholder.class, "part of a fragment").node();
    }

    /** Returns the one expression that a subquery selects. */
    public static Node onlyValue(SelectNode query) {
        Selection selection = query.selection();
        while (selection instanceof Selection.DerivedRow
                || (selection instanceof Selection.Noted noted && noted.note() instanceof Notes.InCursor)) {
            selection = selection instanceof Selection.DerivedRow row
                    ? Objects.requireNonNull(row.mention().table().query()).selection()
                    : selection.parts().get(0);
        }
        if (!(selection instanceof Selection.Leaf leaf) || leaf.node() instanceof NestedList) {
            throw new QueryDefinitionException(
                    "The subquery \"" + query.name()
                            + "\" is used as a value, so it must select one expression: no object, list, map(..) or toOptional().");
        }
        return leaf.node();
    }
}
