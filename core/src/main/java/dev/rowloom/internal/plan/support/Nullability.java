package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Derives when an expression can be null, from the declarations and the kinds of join. */
public final class Nullability {

    private final Scope scope;
    private final boolean hasGroupKeys;

    /** @param hasGroupKeys whether every group has a row, so that an aggregate of a required value is required */
    public Nullability(Scope scope, boolean hasGroupKeys) {
        this.scope = scope;
        this.hasGroupKeys = hasGroupKeys;
    }

    /** The token for an outer join inside a derived table, as seen from outside it. */
    public record Inside(TableRef derived, Object join) {}

    public Nullness of(Node node) {
        if (node instanceof Column column) {
            return column(column);
        }
        if (node instanceof Operation operation) {
            return operation(operation);
        }
        if (node instanceof Over over) {
            return windowed(over);
        }
        if (node instanceof Marked marked) {
            return marked(marked);
        }
        if (node instanceof NestedList) {
            return followingOwner(node, Nullness.Level.NEVER);
        }
        if (node instanceof Subquery subquery) {
            Nullness own = alwaysHasValue(subquery) ? Nullness.NEVER : Nullness.ANYTIME;
            return subquery.query().mainTable().isFresh() ? followingOwner(node, own.level()) : own;
        }
        List<Node> parts = node instanceof SqlText text ? text.parts() : List.of();
        return combine(parts, false).at(node.type().optional() ? Nullness.Level.ANYTIME : Nullness.Level.NEVER);
    }

    /** What is read from a relation belongs to the joins of its owner, so it does not keep that one's object alive. */
    private Nullness followingOwner(Node relation, Nullness.Level level) {
        return combine(List.copyOf(Trees.freeColumns(relation)), false).at(level);
    }

    private Nullness column(Column column) {
        Scope.Entry entry = scope.find(column.table());
        if (entry == null) {
            return Nullness.ANYTIME; // of a table that a fragment declares
        }
        Nullness own = column.type().optional() ? Nullness.ANYTIME : Nullness.NEVER;
        if (column.position() != Column.STORED) {
            Nullness inside = entry.flat().outputs().get(column.position()).nullness();
            Set<Object> joins = new HashSet<>();
            inside.joins().forEach(join -> joins.add(new Inside(column.table(), join)));
            own = new Nullness(inside.level(), joins);
        }
        TableRef anchor = entry.anchor();
        return anchor == null
                ? own
                : merge(List.of(own, new Nullness(Nullness.Level.WHEN_UNMATCHED, Set.of(anchor))), true);
    }

    private Nullness operation(Operation operation) {
        List<Nullness> operands = Lists.map(operation.operands(), this::of);
        Nullness merged = merge(operands, operation.operator().nulls() == Operator.Nulls.STRICT);
        return switch (operation.operator().nulls()) {
            case STRICT, PARTIAL -> merged;
            case NEVER -> merged.at(Nullness.Level.NEVER);
            case ANYTIME -> merged.at(Nullness.Level.ANYTIME);
            case BRANCHES -> merged.at(branches(operation, operands));
            case EMPTY_GROUP ->
                hasGroupKeys && merged.level() == Nullness.Level.NEVER ? merged : merged.at(Nullness.Level.ANYTIME);
            case FIRST_VALUE -> {
                if (has(operands, Nullness.Level.NEVER)) {
                    yield merged.at(Nullness.Level.NEVER);
                }
                boolean anytime = operands.stream().allMatch(operand -> operand.level() == Nullness.Level.ANYTIME);
                yield anytime ? merged : merged.at(Nullness.Level.ONLY_IF_UNMATCHED);
            }
        };
    }

    private static Nullness.Level branches(Operation choice, List<Nullness> operands) {
        int first = choice.operator() == Operator.CASE_ON ? 1 : 0;
        if ((operands.size() - first) % 2 == 0) {
            return Nullness.Level.ANYTIME;
        }
        List<Nullness> results = new ArrayList<>(List.of(operands.get(operands.size() - 1)));
        for (int i = first + 1; i < operands.size(); i += 2) {
            results.add(operands.get(i));
        }
        return merge(results, false).level();
    }

    /** It reads other rows, so whether this row's joins matched says nothing about it. */
    private Nullness windowed(Over over) {
        Nullness operands = combine(over.function().operands(), false);
        Operator.Nulls nulls = over.function().operator().nulls();
        boolean required = nulls == Operator.Nulls.NEVER
                || (nulls == Operator.Nulls.EMPTY_GROUP
                        && over.seesCurrentRow()
                        && operands.level() == Nullness.Level.NEVER);
        return operands.at(required ? Nullness.Level.NEVER : Nullness.Level.ANYTIME);
    }

    private Nullness marked(Marked marked) {
        Nullness inner = of(marked.inner());
        return switch (marked.mark()) {
            case REQUIRED -> inner.at(Nullness.Level.NEVER);
            case OPTIONAL -> inner.at(Nullness.Level.ANYTIME);
            case REQUIRED_IN_OPTIONAL_OBJECT -> inner;
            case FOLLOWS_ARGUMENTS -> merge(List.of(inner, combine(marked.arguments(), false)), false);
        };
    }

    private static boolean alwaysHasValue(Subquery subquery) {
        SelectNode query = subquery.query();
        boolean oneRow = Trees.isOneGroup(query)
                && query.rows().having() == Skipped.CONDITION
                && !query.ordering().isPaged();
        return (oneRow || !subquery.scalar())
                && query.flat().outputs().get(0).nullness().level() == Nullness.Level.NEVER;
    }

    private Nullness combine(List<Node> nodes, boolean strict) {
        return merge(Lists.map(nodes, this::of), strict);
    }

    /** @param strict whether the result is null whenever a part is */
    private static Nullness merge(List<Nullness> parts, boolean strict) {
        Set<Object> joins = new HashSet<>();
        Set<Object> decisive = new HashSet<>();
        for (Nullness part : parts) {
            joins.addAll(part.joins());
            if (part.level() == Nullness.Level.WHEN_UNMATCHED) {
                decisive.addAll(part.joins());
            }
        }
        if (has(parts, Nullness.Level.ANYTIME)) {
            return new Nullness(Nullness.Level.ANYTIME, joins);
        }
        if (decisive.isEmpty() && !has(parts, Nullness.Level.ONLY_IF_UNMATCHED)) {
            return new Nullness(Nullness.Level.NEVER, joins);
        }
        boolean exact = strict && decisive.equals(joins);
        return new Nullness(exact ? Nullness.Level.WHEN_UNMATCHED : Nullness.Level.ONLY_IF_UNMATCHED, joins);
    }

    private static boolean has(List<Nullness> parts, Nullness.Level level) {
        return parts.stream().anyMatch(part -> part.level() == level);
    }

    /** Only a declaration that the catalog agrees with counts. A promise such as {@code asRequired()} would lose rows if it were broken. */
    public static boolean isNeverNull(Node key, Rows rows, SchemaFacts facts) {
        if (key instanceof Operation text
                && (text.operator() == Operator.LOWER || text.operator() == Operator.COLLATE)) {
            return isNeverNull(text.operands().get(0), rows, facts);
        }
        // The rank is null for a label that Java lacks. MySQL's enums can all hold one, the empty text.
        if (key instanceof Operation rank
                && rank.operator() == Operator.ENUM_RANK
                && rank.operands().get(0) instanceof Column label) {
            StoredColumn stored = new Indexes(facts).isStoredInOrder(label) ? facts.of(label) : null;
            return stored != null && !stored.spelling().base().equals("enum") && isNeverNull(label, rows, facts);
        }
        return key instanceof Column column
                && column.position() == Column.STORED
                && facts.isNeverNull(column)
                && !rows.hasRightOrFullJoin()
                && rows.joins().stream()
                        .anyMatch(join -> join.table().equals(column.table())
                                && !join.type().isLeft());
    }
}
