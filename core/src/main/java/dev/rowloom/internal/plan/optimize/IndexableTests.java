package dev.rowloom.internal.plan.optimize;

import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredType;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Indexes;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the tests that no index serves. It keeps to the conditions of {@code where} and {@code on}, outside any negation,
 * where false and null are alike.
 *
 * <pre>a is not distinct from ?  ->  a = ?
 * (the rank of status) &lt; (the rank of ?)  ->  status in (?, ?, ?)</pre>
 */
final class IndexableTests extends RepeatingRewriter {

    private static final Set<Operator> BY_RANK =
            EnumSet.of(Operator.EQ, Operator.LT, Operator.LE, Operator.GT, Operator.GE);

    private final PlanContext context;
    private final Indexes indexes;

    /** Gives the labels that pass a comparison with a label or a rank, and a null for each that fails. */
    private record Passing(List<String> labels, Operator comparison) implements UnaryOperator<Object> {

        @Override
        public Object apply(Object bound) {
            long rank = bound instanceof Number number ? number.longValue() : labels.indexOf((String) bound);
            List<@Nullable String> passing = new ArrayList<>();
            for (int i = 0; i < labels.size(); i++) {
                passing.add(passes(Long.compare(i, rank)) ? labels.get(i) : null);
            }
            return passing;
        }

        private boolean passes(int order) {
            return switch (comparison) {
                case LT -> order < 0;
                case LE -> order <= 0;
                case GT -> order > 0;
                case GE -> order >= 0;
                default -> order == 0;
            };
        }
    }

    IndexableTests(PlanContext context) {
        this.context = context;
        this.indexes = new Indexes(context.facts());
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        Rows rows = select.rows();
        return select.withRows(rows.withWhere(filter(rows.where()))
                .withJoins(Lists.map(rows.joins(), join -> join.withOn(filter(join.on())))));
    }

    @Override
    public WriteNode write(WriteNode original) {
        WriteNode write = super.write(original);
        return write.withWhere(filter(write.where()));
    }

    private Node filter(Node condition) {
        if (!(condition instanceof Operation test) || test.operands().isEmpty()) {
            return condition;
        }
        List<Node> operands = test.operands();
        Node first = operands.get(0);
        return switch (test.operator()) {
            case AND, OR -> Operation.chain(test.operator(), test.type(), Lists.map(operands, this::filter));
            case IS ->
                first instanceof Column column && operands.get(1) instanceof Slot value && indexes.has(column)
                        ? equalOrBothNull(column, value)
                        : test;
            case EQ_INSENSITIVE -> Operation.and(CasePrefixes.testOf(first, operands.get(1), context), test);
            case BETWEEN -> {
                Node from = byLabels(Operator.GE, first, operands.get(1));
                Node upTo = byLabels(Operator.LE, first, operands.get(2));
                yield from == null || upTo == null ? test : Operation.and(from, upTo);
            }
            case IS_NULL -> withNoRank(test);
            default ->
                BY_RANK.contains(test.operator())
                        ? Objects.requireNonNullElse(byLabels(test.operator(), first, operands.get(1)), test)
                        : test;
        };
    }

    private Node equalOrBothNull(Column column, Slot value) {
        Node equal = Operation.test(Operator.EQ, column, value);
        return value.type().optional()
                ? Operation.or(
                        equal,
                        Operation.and(
                                Operation.test(Operator.IS_NULL, column), Operation.test(Operator.IS_NULL, value)))
                : equal;
    }

    /** @param other the rank of a value, or a rank that a cursor holds */
    private @Nullable Node byLabels(Operator comparison, Node rank, Node other) {
        Node bound = other instanceof Operation ranked && ranked.operator() == Operator.ENUM_RANK
                ? ranked.operands().get(0)
                : other;
        Column column = rankedColumn(rank);
        if (column == null
                || !(bound instanceof Slot slot)
                || slot.type().optional()
                || !(slot.type().kind().isInteger() || slot.type().labels() != null)) {
            return null;
        }
        List<String> labels = Objects.requireNonNull(column.type().labels()).texts();
        StoredColumn stored = Objects.requireNonNull(context.facts().of(column));
        // The engine's own enum refuses a label that it lacks.
        if (labels.size() > context.engine().longestPlainList(Kind.STRING)
                || (stored.type() instanceof StoredType.Enumeration own
                        && !own.labels().containsAll(labels))) {
            return null;
        }
        return Operation.test(
                Operator.IN_LIST,
                column,
                new Slot(
                        slot.index(),
                        column.type().stored().withOptional(true),
                        labels.size(),
                        Slot.Binding.TYPED,
                        new Passing(labels, comparison)));
    }

    /** An enum of MySQL that has just the declared labels can still hold the empty text. */
    private Node withNoRank(Operation isNull) {
        Column column = rankedColumn(isNull.operands().get(0));
        if (column == null || !indexes.isStoredInOrder(column)) {
            return isNull;
        }
        Node empty = context.engine().has(Trait.ENUMS_COMPARE_AS_TEXT)
                ? Operation.test(Operator.EQ, column, new Literal("''", ValueType.STRING))
                : Skipped.CONDITION;
        return Operation.and(Operation.or(Operation.test(Operator.IS_NULL, column), empty), isNull);
    }

    private @Nullable Column rankedColumn(Node node) {
        return node instanceof Operation rank
                        && rank.operator() == Operator.ENUM_RANK
                        && rank.operands().get(0) instanceof Column column
                        && indexes.has(column)
                ? column
                : null;
    }
}
