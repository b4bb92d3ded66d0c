package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Origins;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Window;
import dev.rowloom.internal.type.Kind;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds whether a statement sorts or groups by a text that can be longer than the engine looks. */
final class LongSortKeys extends Rewriter {

    /** The operators whose text can be longer than that of any operand. */
    private static final Set<Operator> GROWING = EnumSet.of(
            Operator.CONCAT,
            Operator.REPEAT,
            Operator.REPLACE,
            Operator.STRING_CONCAT,
            Operator.STRING_CONCAT_DISTINCT,
            Operator.JSON_TEXT_AT);

    private final Origins origins;
    private final long sorted;
    private boolean found;

    private LongSortKeys(Origins origins, long sorted) {
        this.origins = origins;
        this.sorted = sorted;
    }

    static boolean in(StatementNode statement, Engine engine, SchemaFacts facts) {
        if (engine.sortedCharacters() == Long.MAX_VALUE) {
            return false;
        }
        LongSortKeys walk = new LongSortKeys(new Origins(statement, facts), engine.sortedCharacters());
        walk.statement(statement);
        // With no database there is no limit to lift.
        return walk.found && Trees.sources(statement).stream().anyMatch(source -> facts.of(source.table()) != null);
    }

    @Override
    public SelectNode select(SelectNode select) {
        note(select.rows().groupBy(), select.ordering().sorts());
        note(select.distinct() ? select.flat().nodes() : List.of(), List.of());
        return super.select(select);
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Window window) {
            note(window.partition(), window.sorts());
        } else if (node instanceof Over over) {
            note(over.partition(), List.of());
        } else if (node instanceof FunctionOrder order) {
            note(List.of(), order.sorts());
        }
        return super.node(node);
    }

    private void note(List<Node> keys, List<SortItem> sorts) {
        found = found
                || Lists.concat(keys, Lists.map(sorts, SortItem::key)).stream()
                        .anyMatch(key -> mayBeLong(key, new HashSet<>()));
    }

    private boolean mayBeLong(Node key, Set<Node> seen) {
        Kind kind = key.type().kind();
        if ((kind != Kind.STRING && kind != Kind.BYTES) || key.type().labels() != null || !seen.add(key)) {
            return false;
        }
        return origins.of(key).stream().anyMatch(origin -> {
            if (origin instanceof Column) {
                StoredColumn stored = origins.stored(origin);
                Long length = stored == null ? null : stored.spelling().length();
                return stored == null || stored.kind() == Kind.JSON || (length != null && length > sorted);
            }
            return origin instanceof Operation function
                    ? GROWING.contains(function.operator())
                            || function.operands().stream().anyMatch(operand -> mayBeLong(operand, seen))
                    : origin instanceof SqlText;
        });
    }
}
