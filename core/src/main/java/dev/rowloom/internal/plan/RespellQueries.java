package dev.rowloom.internal.plan;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Sort;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.ValueType;
import java.util.List;
import java.util.Set;

/** Respells the orders, joins and distinct rows that an optimizer gets wrong. Each trait names a fault. */
final class RespellQueries extends RepeatingRewriter {
    /** A {@code having} that the optimizer cannot fold away keeps it from its short cut for one distinct row. */
    private static final Node UNFORESEEN_TRUTH =
            new SqlText(List.of("rand() < 2"), List.of(), SqlText.Style.SCALAR, ValueType.BOOLEAN);

    private final Engine engine;
    private final DerivedTables derived;

    RespellQueries(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        // An emulation can put a bound value in a column's place, and a number there would be taken for a position.
        List<Sort> sorts = select.ordering().sorts().stream()
                .filter(sort -> sort.byAlias() || !ResolveSorts.isBareValue(sort.key()))
                .toList();
        Rows rows = select.rows();
        Rows joined = engine.has(Trait.LEFT_JOIN_SKIPS_OUTER_TESTS)
                ? rows.withJoins(Lists.map(rows.joins(), join -> withOuterTestsTied(join, rows)))
                : rows;
        return withOffsetKept(withDistinctLast(
                select.withRows(joined).withOrdering(select.ordering().withSorts(sorts))));
    }

    /** Makes each test of the outer query's row name a table of the join too, in a part that never holds. */
    private static JoinNode withOuterTestsTied(JoinNode join, Rows rows) {
        SelectNode query = join.source().query();
        List<Column> ofTable = query == null
                ? join.table().columns()
                : List.of(query.flat().outputs().get(0).in(join.table(), 0));
        Node own = Lists.concat(Trees.freeColumns(join.on()), ofTable).stream()
                .filter(column -> rows.declares(column.table()))
                .findFirst()
                .orElse(null);
        if (own == null || !(join.type().isLeft() || join.type().keepsUnmatchedRight())) {
            return join;
        }
        return join.withOn(Operation.allOf(Lists.map(Operation.conjuncts(join.on()), test -> {
            Set<TableRef> used = Trees.freeTables(test);
            return used.isEmpty() || used.stream().anyMatch(rows::declares)
                    ? test
                    : Operation.of(Operator.COALESCE, ValueType.BOOLEAN, test, Operation.test(Operator.LT, own, own));
        })));
    }

    private SelectNode withDistinctLast(SelectNode select) {
        boolean unsafe = (engine.has(Trait.DISTINCT_LOSES_WINDOWS) && Trees.hasWindow(select))
                || (engine.has(Trait.DISTINCT_UPSETS_HAVING) && select.rows().having() != Skipped.CONDITION);
        if (!select.distinct() || !unsafe) {
            return select;
        }
        String feature = "a distinct query that has " + (Trees.hasWindow(select) ? "a window function" : "having(..)");
        derived.requireMovable(select, feature);
        if (Wrapping.hasRawOrder(select)) {
            throw new UnsupportedFeatureException(engine.dialect() + " cannot run " + feature
                    + " and raw order items. Pass orderBy(..) a typed fragment instead.");
        }
        return wrapped(new SelectNode(select.rows(), select.selection(), false, select.ordering(), select.extras()))
                .withDistinct();
    }

    private SelectNode withOffsetKept(SelectNode select) {
        if (!engine.has(Trait.DISTINCT_CONSTANTS_IGNORE_OFFSET)
                || select.ordering().offset() == null
                || !select.distinct()) {
            return select;
        }
        // The test is the second choice, since it makes the engine run a subquery again for each outer row.
        return select.extras().hooks().isEmpty() && !Trees.isCorrelated(select)
                ? wrapped(select)
                : select.withRows(select.rows().andHaving(UNFORESEEN_TRUTH));
    }

    private static SelectNode wrapped(SelectNode select) {
        return Wrapping.pagedOutside(select, "all_rows", DerivedTables::materialized);
    }
}
