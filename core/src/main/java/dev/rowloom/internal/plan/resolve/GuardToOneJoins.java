package dev.rowloom.internal.plan.resolve;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.ReplaceTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Makes a second row of a to-one relation an error, where no unique index rules it out. The join would else repeat its
 * owner. The error is that of a scalar subquery with several rows.
 *
 * <pre>left join pet on pet.owner = p.id  ->  .. and (select 1 from pet again where again.owner = p.id) is not null</pre>
 */
final class GuardToOneJoins extends RepeatingRewriter {

    private final SchemaFacts facts;
    private final Consumer<String> guarded;

    GuardToOneJoins(SchemaFacts facts, Consumer<String> guarded) {
        this.facts = facts;
        this.guarded = guarded;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withRows(select.rows().withJoins(Lists.map(select.rows().joins(), this::guarded)));
    }

    private JoinNode guarded(JoinNode join) {
        TableRef target = join.table();
        if (!target.isToOne()
                || !(join.type().isLeft()
                        || join.type() == JoinNode.Type.INNER
                        || join.type().keepsUnmatchedRight())
                || Trees.testOf(Operator.AMONG, target, join.on()) != null) {
            return join;
        }
        StoredTable table = facts.of(target);
        List<Column> equated = equatedColumns(join);
        List<String> names = facts.namesOf(equated);
        if (table == null || names.size() < equated.size() || table.isUnique(names)) {
            return join;
        }
        // A view has no index to show, so its declared key is all that there is.
        boolean hasIndexes = table.type() == StoredTable.Type.TABLE;
        if (!hasIndexes && !target.primaryKey().isEmpty() && equated.containsAll(target.primaryKey())) {
            return join;
        }
        guarded.accept(target.toString());
        SelectNode matches = new SelectNode(Rows.from(join.source()).andWhere(join.on()), Selection.one());
        Node single = Operation.test(Operator.IS_NOT_NULL, new Subquery(again(matches), true, ValueType.INT));
        boolean scans = hasIndexes && !equated.isEmpty() && names.stream().noneMatch(table::isIndexedBy);
        return join.withOn(
                Operation.and(join.on(), scans ? Operation.or(isUnrepeated(join, equated), single) : single));
    }

    private static List<Column> equatedColumns(JoinNode join) {
        List<Column> columns = new ArrayList<>();
        for (Node test : Operation.conjuncts(join.on())) {
            Column column = KeyPairs.equated(test, join.table());
            Node value = column == null ? null : Trees.equatedWith(test, column);
            if (column != null && value != null && !Trees.freeTables(value).contains(join.table())) {
                columns.add(column);
            }
        }
        return columns;
    }

    /** With no index each lookup would scan the table, so one scan first finds the keys that are worth one. */
    private static Node isUnrepeated(JoinNode join, List<Column> key) {
        Node several = Operation.test(Operator.GT, Operation.of(Operator.COUNT_ALL, ValueType.BIGINT), Literal.ONE);
        Rows repeated = Rows.from(join.source())
                .andWhere(Operation.allOf(Lists.map(key, column -> Operation.test(Operator.IS_NOT_NULL, column))))
                .andGroupBy(key)
                .andHaving(several);
        Selection selected = key.size() == 1 ? Keys.stored(key).get(0) : Selection.row(Keys.stored(key));
        return Operation.test(
                Operator.NOT,
                Operation.test(
                        Operator.IN_QUERY,
                        Operation.row(key),
                        Subquery.rows(again(new SelectNode(repeated, selected)))));
    }

    /** Gives a query of the relation's table a table of its own, which is no relation. */
    private static SelectNode again(SelectNode query) {
        TableRef target = query.mainTable();
        TableRef copy = target.renamed(Names.unquoted(Aliases.natural(target)) + "_again")
                .copy();
        return new ReplaceTables() {
            @Override
            protected TableRef replacementOf(TableRef table) {
                return table.equals(target) ? copy : table;
            }
        }.select(query);
    }
}
