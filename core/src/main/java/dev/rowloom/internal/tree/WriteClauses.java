package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a write can have beside one table, one set of values and a condition.
 *
 * @param moreRows the rows of an insert after its first, each with a value for each assignment
 * @param query a {@link Subquery} with the rows of an insert, or the tables and the condition of a write with joins. It
 *     selects the value of each assignment that has {@link #FROM_QUERY}
 * @param required the conditions in that query of which none may be skipped
 * @param returning a query of the written table alone, whose projection the write gives for each row
 */
public record WriteClauses(
        List<List<Node>> moreRows,
        @Nullable Node query,
        List<Node> required,
        @Nullable Conflict conflict,
        @Nullable SelectNode returning) {

    public static final WriteClauses NONE = new WriteClauses(List.of(), null, List.of(), null, null);
    public static final Literal FROM_QUERY = new Literal("from_query", ValueType.STRING);
    public static final Literal DEFAULT = new Literal("default", ValueType.STRING);

    public @Nullable SelectNode rows() {
        return query instanceof Subquery subquery ? subquery.query() : null;
    }

    public WriteClauses withRows(List<List<Node>> rows) {
        return new WriteClauses(rows, query, required, conflict, returning);
    }

    public WriteClauses withQuery(@Nullable Node other, List<Node> conditions) {
        return new WriteClauses(moreRows, other, conditions, conflict, returning);
    }

    public WriteClauses with(@Nullable Conflict other) {
        return new WriteClauses(moreRows, query, required, other, returning);
    }

    public WriteClauses returning(@Nullable SelectNode other) {
        return new WriteClauses(moreRows, query, required, conflict, other);
    }

    void describe(Shape shape) {
        shape.insertedRows(moreRows);
        shape.optional(query);
        shape.nodes(required);
        shape.token(conflict == null);
        if (conflict != null) {
            conflict.describe(shape);
        }
        shape.token(returning == null);
        if (returning != null) {
            returning.describe(shape);
        }
    }
}
