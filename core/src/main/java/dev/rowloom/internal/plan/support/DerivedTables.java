package dev.rowloom.internal.plan.support;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SourcePart;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;

/** Makes the subqueries in {@code from} that emulations need. */
public final class DerivedTables {

    private final Engine engine;

    DerivedTables(Engine engine) {
        this.engine = engine;
    }

    /** Returns a table that equals no other. */
    public static TableRef newTable(String name) {
        return TableRef.derived(TableRef.Origin.SUBQUERY, name, null).copy();
    }

    /** Returns a query whose rows are never read. */
    public static SelectNode query(Rows rows, List<? extends Node> columns) {
        return new SelectNode(rows, Selection.one()).selecting(columns);
    }

    public static Node exists(Rows rows) {
        return Operation.test(Operator.EXISTS, Subquery.rows(query(rows, List.of(Literal.ONE))));
    }

    /** Returns a table whose only column, its key, counts from 0. */
    public static SourceNode numbers(Engine engine, String name, int count) {
        TableRef table = newTable(name);
        table.declare(new Column(table, "n", ValueType.INT, Column.Role.KEY, 0));
        List<String> texts = List.of("(" + engine.numbers(count) + ") ", "");
        return SourceNode.of(table)
                .withCustomization(new SqlText(texts, List.of(SourcePart.ALIAS), SqlText.Style.RAW, ValueType.STRING));
    }

    /**
     * Returns a query as a table.
     *
     * @param feature what needs this, for the refusal if the engine cannot have it */
    public SourceNode source(TableRef table, SelectNode query, String feature) {
        requireMovable(query, feature);
        return SourceNode.of(table).withRows(query, null);
    }

    public void requireMovable(SelectNode query, String feature) {
        if (engine.has(Trait.NO_CORRELATED_DERIVED_TABLES) && Trees.isCorrelated(query)) {
            throw new UnsupportedFeatureException(
                    engine.dialect() + " cannot run " + feature
                            + " and also uses a table of the query around it. Move that comparison out of the subquery, or use a join.");
        }
    }

    /** Returns a query that selects the visible outputs of another. */
    public SelectNode wrap(SelectNode query, String feature) {
        TableRef table = newTable("wrapped");
        List<Output> inner = query.flat().outputs();
        List<Output> outer = new ArrayList<>();
        for (int i = 0; i < inner.size(); i++) {
            if (!inner.get(i).hidden()) {
                outer.add(inner.get(i).withNode(inner.get(i).in(table, i)));
            }
        }
        return new SelectNode(Rows.from(source(table, query, feature)), Selection.Flat.unread(outer));
    }

    /** Returns the query with a limit, which keeps engines from merging it into the statement around it. */
    public static SelectNode materialized(SelectNode query) {
        if (query.ordering().isPaged()) {
            return query;
        }
        // Raw SQL at the end may be a limit already.
        SelectNode open = query.extras().at(Hook.Point.AFTER_QUERY).isEmpty() ? query : passedOn(query);
        return open.withOrdering(open.ordering().withLimit(Literal.NO_LIMIT));
    }

    /** Returns a query that can take the place of another, with all its outputs and the raw SQL around its brackets. */
    public static SelectNode passedOn(SelectNode query) {
        TableRef table = newTable("passed_on");
        List<Output> outputs = new ArrayList<>();
        for (Output output : query.flat().outputs()) {
            outputs.add(output.withNode(output.in(table, outputs.size())));
        }
        StatementClauses extras = query.extras();
        SelectNode inner = query.withExtras(extras.withHooks(extras.hooks().stream()
                .filter(hook -> !hook.point().isAroundWithQuery())
                .toList()));
        return new SelectNode(
                        Rows.from(SourceNode.of(table).withRows(inner, null)),
                        query.flat().with(outputs))
                .withExtras(StatementClauses.NONE.withHooks(extras.hooks().stream()
                        .filter(hook -> hook.point().isAroundWithQuery())
                        .toList()));
    }
}
