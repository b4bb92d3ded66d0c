package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * A table where it is declared.
 *
 * @param query the rows, unless they are stored or have moved to the WITH clause
 * @param withName the name in the WITH clause, if that is where the rows are declared
 * @param marked whether it gets the extra column {@link #MATCHED}, which tells a matched row of nulls from none
 * @param lateral whether its query sees the tables before it
 */
public record SourceNode(
        TableRef table,
        @Nullable SelectNode query,
        @Nullable String withName,
        @Nullable Node customization,
        boolean marked,
        boolean lateral) {

    public static final String MATCHED = "rowloom_matched";

    public static SourceNode of(TableRef table) {
        TableRef.Identity identity = table.identity();
        String withName = identity.origin() == TableRef.Origin.WITH ? identity.name() : null;
        return new SourceNode(table, table.query(), withName, table.customization(), false, false);
    }

    /** Returns the column that the source has once it is marked. */
    public Column marker() {
        return new Column(table, MATCHED, ValueType.INT, Column.Role.COMPUTED, Column.STORED);
    }

    public SourceNode withTable(TableRef other) {
        return new SourceNode(other, query, withName, customization, marked, lateral);
    }

    public SourceNode withRows(@Nullable SelectNode otherQuery, @Nullable String otherWithName) {
        return new SourceNode(table, otherQuery, otherWithName, customization, marked, lateral);
    }

    public SourceNode withCustomization(@Nullable Node other) {
        return new SourceNode(table, query, withName, other, marked, lateral);
    }

    public SourceNode withMarker() {
        return new SourceNode(table, query, withName, customization, true, lateral);
    }

    public SourceNode withLateral(boolean seesEarlier) {
        return new SourceNode(table, query, withName, customization, marked, seesEarlier);
    }

    public SourceNode rewrite(Rewriter rewriter) {
        return withRows(query == null ? null : rewriter.select(query), withName)
                .withCustomization(rewriter.optional(customization));
    }
}
