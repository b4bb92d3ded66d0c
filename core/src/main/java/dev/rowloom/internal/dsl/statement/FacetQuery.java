package dev.rowloom.internal.dsl.statement;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.search.FacetField;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the query that counts the values of one field among the results of another. Each row has a value and its count.
 *
 * <pre>select c1, count(*) from (select genre.name c1 from track ..) f where c1 is not null group by c1 order by 2 desc, c1</pre>
 *
 * Engines merge the subquery where they can, and it keeps a query's own groups, windows and {@code distinct} apart.
 */
final class FacetQuery {

    static final String VALUE = "value";
    static final String COUNT = "count";

    private static final Set<Hook.Point> AMONG_CLAUSES =
            EnumSet.of(Hook.Point.AFTER_KEYWORD, Hook.Point.BEFORE_COLUMNS, Hook.Point.WINDOW);

    private final SelectNode results;
    private final FacetField facet;

    FacetQuery(SelectNode results, FacetField facet) {
        this.results = results;
        this.facet = facet;
    }

    /** Returns the query for the most frequent values. */
    SelectNode first(int most) {
        Node count = Operation.of(Operator.COUNT_ALL, ValueType.BIGINT);
        TableRef table;
        if (facet.lists().isEmpty()) {
            // Which rows are distinct, or whether they are aggregated, depends on all that is selected.
            List<Node> others = results.distinct() || Searches.isOneGroup(results) ? selectedValues() : List.of();
            table = table(
                    "facet", part(results.rows(), Lists.concat(List.of(facet.value()), others), results.distinct()));
        } else {
            Owners owners = owners();
            List<Node> key = owners.key;
            table = table("facet", key == null ? besideEach(owners.rows) : joined(owners.rows, key));
            if (key != null && isCountable(key)) {
                count = Operation.of(Operator.COUNT_DISTINCT, ValueType.BIGINT, column(table, 1));
            }
        }
        Column stored = column(table, 0);
        // A boolean column can hold several values that are read as true.
        Node value = stored.type().kind() == Kind.BOOLEAN
                ? new Operation(Operator.NE, List.of(stored, Operation.FALSE), stored.type())
                : stored;
        List<Node> keys = exactly(value);
        // MariaDB's own type for UUIDs has an order of its own.
        Node order = value.type().kind() == Kind.UUID
                ? Operation.of(Operator.UUID_TEXT, ValueType.STRING, value)
                : keys.get(keys.size() - 1);
        List<Hook> before = results.extras().hooks().stream()
                .filter(hook -> hook.point() == Hook.Point.BEFORE_QUERY)
                .toList();
        return new SelectNode(
                Rows.from(SourceNode.of(table))
                        .andWhere(Operation.test(Operator.IS_NOT_NULL, stored))
                        .andGroupBy(keys),
                new Selection.Composite(
                        Target.map(List.of(VALUE, COUNT)),
                        null,
                        List.of(new Selection.Leaf(value), new Selection.Leaf(count)),
                        null),
                false,
                new OrderAndLimit(
                        List.of(
                                new SortItem(count, SortItem.Direction.DESC),
                                new SortItem(order, SortItem.Direction.UNSTATED)),
                        Values.count(most, "limit"),
                        null),
                results.extras().like(results.name() + ".facet").withHooks(before));
    }

    /**
     * The rows that lists belong to.
     *
     * @param key what tells one result from another, or null if each row is a result and nothing tells them apart
     */
    private record Owners(Rows rows, @Nullable List<Node> key) {}

    private Owners owners() {
        Rows rows = results.rows();
        boolean grouped = !rows.groupBy().isEmpty() || Searches.isOneGroup(results);
        if (!grouped && !(results.distinct() && selectedValues().stream().anyMatch(Nodes::hasWindow))) {
            return new Owners(rows, results.distinct() ? selectedValues() : primaryKeys(rows));
        }
        // A join would multiply what groups aggregate and what windows see, so they are found apart from it.
        Rows ungrouped = Rows.of(rows.joins(), rows.where());
        if (rows.having() == Skipped.CONDITION && !results.distinct()) {
            return new Owners(ungrouped, rows.groupBy());
        }
        List<Node> shown = results.distinct() || rows.groupBy().isEmpty() ? selectedValues() : List.of();
        List<Node> keys = grouped
                ? rows.groupBy()
                : shown.stream().filter(value -> !Nodes.hasWindow(value)).toList();
        TableRef groups = table("chosen", part(rows, Lists.concat(keys, shown), false));
        List<Node> columns = IntStream.range(0, keys.size() + shown.size())
                .<Node>mapToObj(i -> column(groups, i))
                .toList();
        List<Node> same = new ArrayList<>();
        for (Node key : keys) {
            boolean neverNull = results.mainTable().primaryKey().contains(key)
                    && !key.type().optional()
                    && !rows.hasRightOrFullJoin();
            same.add(Operation.test(neverNull ? Operator.EQ : Operator.IS, columns.get(same.size()), key));
        }
        JoinNode join = JoinNode.of(JoinNode.Type.INNER, SourceNode.of(groups), Operation.allOf(same));
        return new Owners(
                ungrouped.withJoins(Lists.append(rows.joins(), join)),
                results.distinct() ? columns.subList(same.size(), columns.size()) : rows.groupBy());
    }

    /** Returns the keys of the tables that can multiply rows, or null if one has none. */
    private static @Nullable List<Node> primaryKeys(Rows rows) {
        List<Node> keys = new ArrayList<>();
        for (JoinNode join : rows.joins()) {
            if (join.type() == JoinNode.Type.FROM
                    || !(join.optional()
                            || (join.table().isToOne() && !join.type().keepsUnmatchedRight()))) {
                List<Column> key = join.table().primaryKey();
                if (key.isEmpty()
                        || key.stream().anyMatch(column -> column.type().optional())) {
                    return null;
                }
                keys.addAll(key);
            }
        }
        return keys;
    }

    /** Tells whether {@code count(distinct ..)} can take a key, which must then be one value that is never null. */
    private boolean isCountable(List<Node> key) {
        return key.size() == 1
                && key.equals(results.mainTable().primaryKey())
                && !key.get(0).type().optional()
                && !results.rows().hasRightOrFullJoin();
    }

    /** Returns the value beside the key of each result that has it. */
    private SelectNode joined(Rows owners, List<Node> key) {
        Rows rows = withLists(owners, facet.lists());
        return isCountable(key)
                ? part(rows, List.of(facet.value(), key.get(0)), false)
                : part(rows, Lists.concat(exactly(facet.value()), key), true);
    }

    /** Returns the distinct values of each row, for rows with no key. */
    private SelectNode besideEach(Rows owners) {
        Field.Elements first = facet.lists().get(0);
        Rows elements = withLists(
                first.query().unorderedRows(),
                facet.lists().subList(1, facet.lists().size()));
        TableRef values = table("element", new SelectNode(elements, row(exactly(facet.value()))).withDistinct(true));
        JoinNode join = new JoinNode(JoinNode.Type.INNER, SourceNode.of(values).withLateral(true), Operation.TRUE);
        return part(
                owners.withJoins(Lists.append(owners.joins(), join)).andWhere(Operation.allOf(first.presence())),
                List.of(column(values, 0)),
                false);
    }

    private static Rows withLists(Rows owners, List<Field.Elements> lists) {
        Rows rows = owners;
        for (Field.Elements list : lists) {
            Rows elements = list.query().unorderedRows();
            JoinNode join =
                    new JoinNode(JoinNode.Type.INNER, elements.joins().get(0).source(), elements.where());
            rows = rows.withJoins(Lists.append(rows.joins(), join)).andWhere(Operation.allOf(list.presence()));
        }
        return rows;
    }

    /** Returns what tells a value from every other, whatever the collation of a text. */
    private static List<Node> exactly(Node value) {
        return value.type().isText()
                ? List.of(value, Operation.of(Operator.CODE_POINTS, ValueType.STRING, value))
                : List.of(value);
    }

    private List<Node> selectedValues() {
        return SelectedField.of(results.selection()).stream()
                .map(SelectedField::node)
                .filter(node -> !(node instanceof NestedList))
                .toList();
    }

    /** Returns a query of the results' rows. Raw SQL among its clauses stays, with the order by which it may choose rows. */
    private SelectNode part(Rows rows, List<Node> values, boolean distinct) {
        List<Hook> hooks = results.extras().hooks().stream()
                .filter(hook -> AMONG_CLAUSES.contains(hook.point()))
                .toList();
        boolean ordered = !hooks.isEmpty() && facet.lists().isEmpty() && !distinct;
        return new SelectNode(
                rows,
                row(values),
                distinct,
                ordered ? results.ordering() : OrderAndLimit.NONE,
                StatementClauses.NONE.withHooks(hooks));
    }

    private static Selection row(List<Node> values) {
        return Selection.row(Lists.map(values, Selection.Leaf::new));
    }

    private static TableRef table(String name, SelectNode query) {
        return new TableRef(
                new TableRef.Identity(TableRef.Origin.SUBQUERY, null, name, null, null, new TableInstanceId()),
                null,
                query);
    }

    private static Column column(TableRef table, int position) {
        return SelectedField.of(Objects.requireNonNull(table.query()).selection())
                .get(position)
                .in(table, position);
    }
}
