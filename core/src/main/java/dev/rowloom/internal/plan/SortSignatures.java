package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Sort;
import dev.rowloom.internal.tree.SortSignature;
import dev.rowloom.internal.tree.SqlText;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Names an order by its keys. Cursors that users have stored hold this hash, so its input must never change. */
final class SortSignatures extends Rewriter {

    private final StringBuilder text = new StringBuilder();

    private SortSignatures() {}

    static SortSignature of(List<Sort> sorts) {
        SortSignatures walk = new SortSignatures();
        Set<String> columns = new HashSet<>();
        for (Sort sort : sorts) {
            walk.node(sort.key());
            walk.text
                    .append(sort.direction() == Sort.Direction.DESC ? "desc " : "asc ")
                    .append(sort.nulls())
                    .append(';');
            if (sort.key() instanceof Column column) {
                columns.add(SortSignature.label(column));
            }
        }
        long id = UUID.nameUUIDFromBytes(walk.text.toString().getBytes(StandardCharsets.UTF_8))
                .getLeastSignificantBits();
        return new SortSignature(id, Set.copyOf(columns));
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Column column) {
            text.append(column).append(' ');
        } else if (node instanceof Operation operation) {
            text.append(operation.operator()).append(' ');
        } else if (node instanceof SqlText fragment) {
            text.append(fragment.texts()).append(' ');
        }
        return super.node(node);
    }
}
