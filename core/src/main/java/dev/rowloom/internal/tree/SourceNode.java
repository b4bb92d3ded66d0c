package dev.rowloom.internal.tree;

import org.jspecify.annotations.Nullable;

/**
 * A table where it is declared.
 *
 * @param query the rows, unless they are stored or have moved to the WITH clause
 * @param withName the name in the WITH clause, if that is where the rows are declared
 * @param marked whether it gets the extra column {@link #MATCHED}, which tells a matched row of nulls from none
 */
public record SourceNode(
        TableRef table,
        @Nullable SelectNode query,
        @Nullable String withName,
        @Nullable Node customization,
        boolean marked) {

    public static final String MATCHED = "rowloom_matched";

    public static SourceNode of(TableRef table) {
        TableRef.Identity identity = table.identity();
        String withName = identity.origin() == TableRef.Origin.WITH ? identity.name() : null;
        return new SourceNode(table, table.query(), withName, table.customization(), false);
    }

    public SourceNode withTable(TableRef other) {
        return new SourceNode(other, query, withName, customization, marked);
    }

    public SourceNode withRows(@Nullable SelectNode otherQuery, @Nullable String otherWithName) {
        return new SourceNode(table, otherQuery, otherWithName, customization, marked);
    }

    public SourceNode withCustomization(@Nullable Node other) {
        return new SourceNode(table, query, withName, other, marked);
    }

    public SourceNode withMarker() {
        return new SourceNode(table, query, withName, customization, true);
    }

    public SourceNode rewrite(Rewriter rewriter) {
        return new SourceNode(
                table,
                query == null ? null : rewriter.select(query),
                withName,
                rewriter.optional(customization),
                marked);
    }
}
