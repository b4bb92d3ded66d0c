package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.MatchColumns;
import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.Scope;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combined;
import dev.rowloom.internal.tree.Enclosing;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.PartOfRow;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes in SQL when the object around a field is null, for a request that filters or sorts by the field.
 *
 * <pre>album.trackCount = 0  ->  case when album.id is not null then (select count(*) ..) end = 0</pre>
 */
final class FieldGuards {
    private final Scope scope;
    private final MatchTests matches;
    private final List<Node> groupKeys;
    private final Nullability nullability;

    /** For each path that could not be joined, as in a write, a subquery that reads its row. */
    private final Map<TableRef, SelectNode> lookups = new HashMap<>();

    FieldGuards(MatchTests matches, List<Node> groupKeys) {
        this.matches = matches;
        this.scope = matches.scope();
        this.groupKeys = groupKeys;
        this.nullability = new Nullability(scope, !groupKeys.isEmpty());
    }

    /** Returns a value that is null wherever its object is. */
    Node guarded(Node objects, Node value) {
        Node shown = value;
        for (Node guard : guards(objects, Nodes.containsAggregate(value))) {
            if (!follows(value, guard, false, this::queryOf)) {
                shown = Operation.of(Operator.UNLESS_NULL, shown.type(), guard, shown);
            }
        }
        return shown;
    }

    /** Returns the test that an object exists, which is skipped if it always does. */
    Node exists(Node objects) {
        return Operation.allOf(Lists.map(guards(objects, false), guard -> Operation.test(Operator.IS_NOT_NULL, guard)));
    }

    private List<Node> guards(Node objects, boolean ofGroups) {
        if (objects instanceof PartOfRow part) {
            TableRef table = part.row().table();
            return testedBy(new PresenceFlags(table, scope.get(table).flat()).of(part));
        }
        List<Node> guards = new ArrayList<>();
        Set<Object> matched = new HashSet<>();
        for (Enclosing.Level object : ((Enclosing) objects).objects()) {
            List<Output> values = Lists.map(
                    Lists.map(object.values(), this::asJoined),
                    value -> new Output("", value, nullability.of(value), true));
            Node row = object.row() == null ? null : asJoined(object.row());
            ObjectNeeds needs = ObjectNeeds.of(values, tableOf(row), matched, matches);
            needs.marked().forEach(place -> guards.add(object.values().get(place)));
            needs.joined().stream()
                    .map(object.values()::get)
                    .min(Comparator.comparing(value -> !(value instanceof Column)))
                    .ifPresent(guards::add);
            matches.matchColumnsOf(needs.untoldJoins())
                    .forEach(matchColumn -> guards.add(grouped(matchColumn, ofGroups)));
            matched.addAll(needs.joins());
            if (needs.row() != null) {
                guards.addAll(matchColumnOf(needs.row(), row == null ? object.values() : List.of(row), ofGroups));
                Scope.Entry entry = scope.find(needs.row());
                matched.add(needs.row());
                Optional.ofNullable(entry).map(Scope.Entry::anchor).ifPresent(matched::add);
            }
        }
        return guards;
    }

    /** Returns what has a value where a table has a row, or nothing if it always has. Stored cursors name the choice. */
    private List<Node> matchColumnOf(TableRef table, List<Node> preferred, boolean ofGroups) {
        Scope.Entry entry = scope.find(table);
        if (entry == null) {
            SelectNode lookup = lookups.get(table);
            return lookup == null ? List.of() : List.of(Subquery.value(lookup.selecting(List.of(Literal.ONE))));
        }
        if (entry.anchor() == null) {
            return List.of();
        }
        Node matchColumn = Stream.of(preferred, table.primaryKey(), table.columns())
                .<Node>flatMap(List::stream)
                .filter(node -> node instanceof Column column
                        && column.table().equals(table)
                        && column.position() == Column.STORED
                        && (column.isKey()
                                ? !column.type().optional()
                                : matches.facts().isNeverNull(column)))
                .findFirst()
                .orElseGet(() -> matches.matchColumnOf(table));
        return List.of(grouped(matchColumn, ofGroups));
    }

    private Node grouped(Node matchColumn, boolean ofGroups) {
        return ofGroups && !groupKeys.contains(matchColumn) ? MatchColumns.flag(matchColumn, true) : matchColumn;
    }

    /** Returns an expression with a column in place of each subquery that stands in for one. */
    private Node asJoined(Node root) {
        return new Rewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Subquery lookup
                        && lookup.query().mainTable().isToOne()
                        && scope.find(lookup.query().mainTable()) == null
                        && lookup.query().flat().nodes().get(0) instanceof Column column
                        && column.table().equals(lookup.query().mainTable())) {
                    lookups.put(column.table(), lookup.query());
                    return column;
                }
                return super.node(node);
            }
        }.node(root);
    }

    private static @Nullable TableRef tableOf(@Nullable Node row) {
        return row instanceof Column column ? column.table() : row instanceof TableMention table ? table.table() : null;
    }

    /**
     * Returns the values that a flag of {@link PresenceFlags} needs. An object that needs just any of its fields is
     * null only where each of them is, so it needs no guard.
     */
    private static List<Node> testedBy(Node flag) {
        return flag instanceof Operation when
                ? Operation.conjuncts(when.operands().get(0)).stream()
                        .filter(test -> Nodes.applies(test, Operator.IS_NOT_NULL))
                        .map(test -> ((Operation) test).operands().get(0))
                        .toList()
                : List.of();
    }

    /**
     * Tells whether a value is null by itself wherever a guard is. A test would then only keep an index from serving.
     *
     * @param marked whether the guard is tested for its own sake, and not as a sign of its table's row
     */
    private static boolean follows(
            Node given, Node guard, boolean marked, Function<TableRef, @Nullable SelectNode> queries) {
        Node value = Marked.unwrap(given);
        Node test = Marked.unwrap(guard);
        boolean own = marked || Marked.isRequiredInOptionalObject(guard);
        if (test instanceof Literal || (own ? given.equals(guard) : value.equals(test))) {
            return true;
        }
        if (value instanceof Combined arms && test instanceof Combined tests) {
            return follows(arms.left(), tests.left(), own, queries)
                    && follows(arms.right(), tests.right(), own, queries);
        }
        if (!own && test instanceof Operation flag) {
            List<Node> needed = switch (flag.operator()) {
                case WHEN -> testedBy(flag);
                case UNLESS_NULL, MAX -> flag.operands();
                default -> null;
            };
            return needed != null && needed.stream().allMatch(each -> follows(value, each, false, queries));
        }
        if (!(value instanceof Column column && test instanceof Column matchColumn)) {
            return false;
        }
        if (matchColumn.position() == Column.STORED) {
            return !own && column.table().isReachedFrom(matchColumn.table());
        }
        SelectNode inner = queries.apply(matchColumn.table());
        if (inner == null
                || column.position() == Column.STORED
                || !column.table().equals(matchColumn.table())) {
            return false;
        }
        Output tested = inner.flat().outputs().get(matchColumn.position());
        return tested.nullness().level() == Nullness.Level.NEVER
                || follows(
                        inner.flat().nodes().get(column.position()),
                        tested.node(),
                        own,
                        table -> inner.rows().joins().stream()
                                .filter(join -> join.table().equals(table))
                                .findFirst()
                                .map(join -> join.source().query())
                                .orElse(null));
    }

    private @Nullable SelectNode queryOf(TableRef table) {
        Scope.Entry entry = scope.find(table);
        return entry == null ? null : entry.join().source().query();
    }
}
