package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.JsonPath;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SortSignature;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Kind;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;

/** Names an order by its keys. Cursors that users have stored hold this hash, so its input must never change. */
final class SortSignatures extends Rewriter {

    private final StringBuilder text = new StringBuilder();

    private final Rows rows;
    private final Set<TableRef> described = new HashSet<>();

    private SortSignatures(Rows rows) {
        this.rows = rows;
    }

    static SortSignature of(SelectNode query) {
        SortSignatures walk = new SortSignatures(query.rows());
        Set<String> columns = new HashSet<>();
        for (SortItem sort : query.ordering().sorts()) {
            walk.node(sort.key());
            walk.direction(sort);
            if (RankEnums.unranked(sort.key()) instanceof Column column) {
                columns.add(SortSignature.label(column));
            }
        }
        long id = UUID.nameUUIDFromBytes(walk.text.toString().getBytes(StandardCharsets.UTF_8))
                .getLeastSignificantBits();
        return new SortSignature(id, Set.copyOf(columns));
    }

    /** Names an operator with the constants and the path that say which function it is. */
    private void function(Operation operation) {
        text.append(operation.operator().code()).append(' ');
        if (operation.operator() == Operator.ENUM_RANK) {
            // A rank means another constant once the enum has changed.
            text.append(Objects.requireNonNull(
                                    operation.operands().get(0).type().labels())
                            .texts())
                    .append(' ');
        }
        for (Node operand : operation.operands()) {
            if (operand instanceof Literal constant && constant.type().kind() == Kind.BIGINT) {
                text.append(constant.sql()).append(' ');
            } else if (operand instanceof JsonPath path && operation.operator() != Operator.JSON_PATH_EQ) {
                text.append(path.steps()).append(' ');
            }
        }
    }

    private void direction(SortItem sort) {
        text.append(sort.direction() == SortItem.Direction.DESC ? "desc " : "asc ")
                .append(
                        switch (sort.nulls()) {
                            case ENGINE -> "ENGINE";
                            case FIRST -> "FIRST";
                            case LAST -> "LAST";
                        })
                .append(';');
    }

    @Override
    public SelectNode select(SelectNode select) {
        select.ordering().sorts().forEach(this::direction);
        return super.select(select);
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Column column) {
            text.append(column).append(' ');
            // Two first rows of one relation go by one name.
            if (column.table().isFresh() && described.add(column.table())) {
                rows.joins().stream()
                        .filter(join -> join.table().equals(column.table()))
                        .forEach(join -> node(join.on()));
            }
        } else if (node instanceof Operation operation) {
            function(operation);
        } else if (node instanceof Over over) {
            function(over.function());
            Over.Frame frame = over.frame();
            text.append("over ").append(over.partition().size()).append(' ');
            text.append(frame == null ? "" : frame.range() + " " + frame.from() + " " + frame.to() + " ");
        } else if (node instanceof FunctionOrder order) {
            order.sorts().forEach(sort -> {
                direction(sort);
                text.append(sort.insensitive() ? "insensitive " : "");
            });
        } else if (node instanceof SqlText fragment) {
            text.append(fragment.texts()).append(' ');
        }
        return super.node(node);
    }
}
